package dev.proze.runner.elsewhere;

import java.util.Arrays;
import java.util.Collections;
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
  /** Of any {@code Properties}, which may be the system's. */
  ENTRY("java/util/Properties.getProperty", "java/util/Properties.get"),
  /** The text of a path, which has the platform's separators. */
  PATH(
      "java/io/File.getPath",
      "java/io/File.getParent",
      "java/io/File.getAbsolutePath",
      "java/io/File.getCanonicalPath"),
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
  BYTE_ORDER("java/nio/ByteOrder.nativeOrder"),
  THREAD("java/lang/Thread.getName", "java/lang/Thread.getId", "java/lang/Thread.threadId"),
  /** A locale's pattern for times. JDK 20 changed the blank before AM and PM. */
  TIME_PATTERN,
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

  /** By class and name, methods that the JDK calls for the project, as when it joins texts. */
  private static final Map<String, Map<String, Reading>> BY_RESULT = new HashMap<>();

  static {
    for (String path :
        Arrays.asList("java/io/File", "sun/nio/fs/UnixPath", "sun/nio/fs/WindowsPath")) {
      BY_RESULT.put(path, Collections.singletonMap("toString", PATH));
    }
    Map<String, Reading> patterns = new HashMap<>();
    patterns.put("getDateTimePattern", TIME_PATTERN);
    patterns.put("getJavaTimeDateTimePattern", TIME_PATTERN);
    BY_RESULT.put("sun/util/locale/provider/LocaleResources", patterns);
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

  /** Null for a method whose result is taken where it is called, or not at all. */
  static Reading ofResult(String owner, String name) {
    return BY_RESULT.getOrDefault(owner, Collections.emptyMap()).get(name);
  }

  static boolean hasResults(String owner) {
    return BY_RESULT.containsKey(owner);
  }

  boolean isClock() {
    return this == MILLIS || this == NANOS_OF_DATE;
  }

  /** Whether it counts as read only where the stand-in gives something else. */
  boolean isOftenPlain() {
    return this == PROPERTY || this == ENTRY || this == PATH || this == THREAD;
  }

  /** The others change only for the project, since a library may pick its native code by them. */
  boolean changesForAll() {
    return isClock() || this == SALT;
  }
}
