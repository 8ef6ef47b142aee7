package dev.proze.runner.watch;

import dev.proze.hook.Steps;
import java.util.Arrays;

/** A stretch of user code under a time limit: a trial, an execution, or the set-up round them. */
public final class Attempt {
  /** Held while attempts change, so that the watchdog never stops a thread that has moved on. */
  public static final Object LOCK = new Object();

  public static final long UNLIMITED = Long.MAX_VALUE / 2;

  /** What code gets to unwind and tear down, each time that it is stopped. */
  private static final long STEPS_TO_UNWIND = 100_000;

  private static final int MOST_CAUSES = 20;
  private static volatile Attempt current;

  final Thread thread = Thread.currentThread();
  final long limitNanos;
  final Runnable reportStuck;

  /** Whether it lasted long enough for the watchdog to take notice. */
  volatile boolean slow;

  private volatile Abort abort;

  private Attempt(long limitNanos, Runnable reportStuck) {
    this.limitNanos = limitNanos;
    this.reportStuck = reportStuck;
  }

  /**
   * Replaces the current attempt.
   *
   * @param reportStuck runs on the watchdog's thread, just before it gives up on the JVM
   */
  public static Attempt begin(long limitNanos, Runnable reportStuck) {
    synchronized (LOCK) {
      Thread.interrupted();
      Steps.limit = Long.MAX_VALUE;
      current = new Attempt(limitNanos, reportStuck);
      return current;
    }
  }

  public static void rest() {
    synchronized (LOCK) {
      Steps.limit = Long.MAX_VALUE;
      current = null;
    }
  }

  public static long currentLimitNanos() {
    Attempt attempt = current;
    return attempt == null ? Long.MAX_VALUE : attempt.limitNanos;
  }

  static Attempt current() {
    return current;
  }

  /** Charges the current attempt, if there is one, and gives what the caller must throw. */
  public static Abort abortCurrent(Abort abort) {
    Attempt attempt = current;
    if (attempt != null) {
      attempt.abort(abort);
    }
    return abort;
  }

  /** Stops the project's code after this many steps or allocated bytes, as a time-out does. */
  public void limit(long steps, long bytes) {
    Allowance allowance = new Allowance(steps, bytes);
    Steps.onOverrun =
        () -> {
          if (allowance.isSpent()) {
            overrun(allowance);
          }
        };
  }

  private void overrun(Allowance allowance) {
    StackTraceElement[] stack = new Throwable().getStackTrace();
    int top = 0;
    while (stack[top].getClassName().matches("dev\\.proze\\.(runner|hook)\\..*")) {
      top++;
    }
    Abort overrun = Abort.timedOut(Arrays.copyOfRange(stack, top, stack.length));
    // Whichever test first needs a class would pay for initializing it, so none does.
    if (overrun.brokeAClass()) {
      allowance.renew();
      return;
    }
    Steps.limit = Steps.taken + STEPS_TO_UNWIND;
    abort(overrun);
    throw overrun;
  }

  /** The first reason stands. */
  public synchronized void abort(Abort reason) {
    if (abort == null) {
      abort = reason;
    }
  }

  /** Aborts if memory ran out, even where a framework has wrapped that in a failed assertion. */
  public void inspect(Throwable thrown) {
    Throwable cause = thrown;
    for (int depth = 0; cause != null && depth < MOST_CAUSES; depth++, cause = cause.getCause()) {
      if (cause instanceof OutOfMemoryError) {
        abort(Abort.outOfMemory(cause.getStackTrace()));
      }
    }
  }

  /** Why it was aborted, or null. */
  public Abort aborted() {
    return abort;
  }

  public void throwIfAborted() {
    if (abort != null) {
      throw abort;
    }
  }

  /** After a failure: stops the threads that it left spinning, and says if the JVM can go on. */
  public boolean cleanUp() {
    return (abort == null || !abort.brokeAClass()) && (!slow || Threads.stopSpinning());
  }
}
