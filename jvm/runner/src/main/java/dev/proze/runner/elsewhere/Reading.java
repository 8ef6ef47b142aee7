package dev.proze.runner.elsewhere;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** What code may read of its machine or moment, and the JDK's members that tell it. */
enum Reading {
  MILLIS("java/lang/System.currentTimeMillis"),
  NANOS_OF_DATE("jdk/internal/misc/VM.getNanoTimeAdjustment"),
  TICKS("java/lang/System.nanoTime"),
  ZONE("java/util/TimeZone.defaultTimeZone"),
  /** A number from a generator. */
  DRAW("java/lang/Math.random", "java/lang/StrictMath.random"),
  /** What differs from run to run by itself, or all through this JVM. */
  OTHER(
      "java/util/UUID.randomUUID",
      "java/util/Collections.shuffle",
      "java/lang/System.getProperties"),
  PROPERTY("java/lang/System.getProperty"),
  SEPARATOR(
      "java/io/File.separator",
      "java/io/File.separatorChar",
      "java/io/File.pathSeparator",
      "java/io/File.pathSeparatorChar",
      "java/nio/file/FileSystem.getSeparator"),
  VARIABLE("java/lang/System.getenv"),
  HOST("java/net/InetAddress.getLocalHost"),
  CORES("java/lang/Runtime.availableProcessors"),
  MEMORY(
      "java/lang/Runtime.maxMemory",
      "java/lang/Runtime.totalMemory",
      "java/lang/Runtime.freeMemory"),
  JDK_VERSION("java/lang/Runtime.version"),
  /** The order of {@code Set.of} and {@code Map.of}. */
  SALT("java/util/ImmutableCollections.REVERSE", "java/util/ImmutableCollections.SALT32L"),
  /** A static field of the project that may hold an earlier reading. */
  KEPT,
  MESSAGE("java/lang/Throwable.detailMessage", "java/util/regex/PatternSyntaxException.desc");

  private static final List<String> GENERATORS =
      Arrays.asList(
          "java/util/Random",
          "java/security/SecureRandom",
          "java/util/concurrent/ThreadLocalRandom",
          "java/util/SplittableRandom",
          "java/util/random/RandomGenerator");

  private static final List<String> STREAMS = Arrays.asList("ints", "longs", "doubles");
  private static final Map<String, Reading> BY_MEMBER = new HashMap<>();

  static {
    for (Reading reading : values()) {
      for (String member : reading.members) {
        BY_MEMBER.put(member, reading);
      }
    }
  }

  private final String[] members;

  Reading(String... members) {
    this.members = members;
  }

  /** Null for a member that tells nothing of the machine. */
  static Reading of(String owner, String name) {
    if (GENERATORS.contains(owner)) {
      return name.startsWith("next") ? DRAW : STREAMS.contains(name) ? OTHER : null;
    }
    return owner.startsWith("j") ? BY_MEMBER.get(owner.concat(".").concat(name)) : null;
  }

  boolean isClock() {
    return this == MILLIS || this == NANOS_OF_DATE;
  }

  /** The others change only for the project, since a library may pick its native code by them. */
  boolean changesForAll() {
    return isClock() || this == SALT;
  }
}
