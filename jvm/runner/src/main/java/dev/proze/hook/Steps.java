package dev.proze.hook;

/** Counts the calls and loop passes of the project's code. No load on the machine changes that. */
public final class Steps {
  /** Threads may lose each other's counts, which only ever grants more. */
  public static long taken;

  public static long limit = Long.MAX_VALUE;
  public static volatile Runnable onOverrun;

  private Steps() {}

  public static void take() {
    if (++taken > limit) {
      onOverrun.run();
    }
  }
}
