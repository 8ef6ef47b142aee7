package dev.proze.hook;

import java.util.Arrays;

/** JaCoCo's probe arrays, where classes of every loader can reach them. */
public final class Hits {
  private static volatile Hits[] byClass = new Hits[256];

  public final boolean[] probes;

  /** Whether a method of the class has been entered. */
  public boolean isEntered;

  private Hits(int probes) {
    this.probes = new boolean[probes];
  }

  public static synchronized Hits register(int number, int probes) {
    Hits[] all =
        Arrays.copyOf(byClass, Math.max(byClass.length, Integer.highestOneBit(number) * 2));
    all[number] = new Hits(probes);
    byClass = all;
    return all[number];
  }

  /** Each measured method starts with this call. */
  public static boolean[] enter(int number) {
    Hits hits = byClass[number];
    hits.isEntered = true;
    return hits.probes;
  }
}
