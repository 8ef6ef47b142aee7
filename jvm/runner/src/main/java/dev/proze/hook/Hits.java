package dev.proze.hook;

import java.util.concurrent.ConcurrentHashMap;

/** JaCoCo's probe arrays, where classes of every loader can reach them. */
public final class Hits {
  private static final ConcurrentHashMap<Long, boolean[]> BY_CLASS = new ConcurrentHashMap<>();

  private Hits() {}

  public static boolean[] of(long classId, int probes) {
    return BY_CLASS.computeIfAbsent(classId, id -> new boolean[probes]);
  }
}
