package dev.proze.hook;

import java.nio.ByteBuffer;

/** Counts the calls and loop passes of the project's code. No load on the machine changes that. */
public final class Steps {
  /** Threads may lose each other's counts, which only ever grants more. */
  public static long taken;

  /** What the project's code has had the JDK digest, encrypt or compress. It stops no trial. */
  public static long bytesInJdk;

  public static long limit = Long.MAX_VALUE;
  public static volatile Runnable onOverrun;

  private Steps() {}

  public static void take() {
    if (++taken > limit) {
      onOverrun.run();
    }
  }

  public static void pass(int length) {
    bytesInJdk += Math.max(length, 0);
  }

  public static void pass(byte[] bytes) {
    pass(bytes == null ? 0 : bytes.length);
  }

  public static void pass(ByteBuffer bytes) {
    pass(bytes == null ? 0 : bytes.remaining());
  }
}
