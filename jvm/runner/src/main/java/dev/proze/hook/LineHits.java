package dev.proze.hook;

import java.util.Arrays;

/** The lines of the main classes that have run, by the numbers that their probes were given. */
public final class LineHits {
  public static final int MOST_LINES = 1 << 22;

  private static final boolean[] IS_HIT = new boolean[MOST_LINES];
  private static int[] hits = new int[1024];
  private static int count;

  private LineHits() {}

  public static void hit(int line) {
    if (!IS_HIT[line]) {
      add(line);
    }
  }

  private static synchronized void add(int line) {
    hits = count < hits.length ? hits : Arrays.copyOf(hits, 2 * count);
    hits[count++] = line;
    IS_HIT[line] = true;
  }

  /** Gives those since the last call. */
  public static synchronized int[] drain() {
    int[] drained = Arrays.copyOf(hits, count);
    for (int line : drained) {
      IS_HIT[line] = false;
    }
    count = 0;
    return drained;
  }
}
