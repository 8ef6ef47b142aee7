package dev.proze.runner.watch;

import dev.proze.runner.Channel;
import dev.proze.runner.Exit;
import dev.proze.runner.protocol.Reply;
import java.util.Collections;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;

/**
 * Ends attempts that pass their limit. An attempt is charged the CPU time of its busiest thread,
 * and the clock's time only while all its threads wait, so a loaded machine changes no verdict.
 */
public final class Watchdog implements Runnable {
  private static final long TICK_NANOS = 25_000_000;
  private static final int TICKS_PER_HEARTBEAT = 40;

  /** Bounds what is charged to no thread, such as collecting a heap that is nearly full. */
  private static final long CLOCK_ALLOWANCE_NANOS = TimeUnit.SECONDS.toNanos(15);

  private static final int CLOCK_FACTOR = 10;

  /** How long an aborted attempt gets to unwind, first asked and then forced. */
  private static final long ASKED_NANOS = 2 * TICK_NANOS;

  private static final long FORCED_NANOS = 16 * TICK_NANOS;
  private static long patienceNanos;

  private Attempt watched;
  private long since;
  private long charged;
  private long loadedClasses;
  private boolean overdue;
  private boolean forced;
  private Map<Thread, Long> working;

  private Watchdog() {}

  public static void start(long patienceMillis) {
    patienceNanos = TimeUnit.MILLISECONDS.toNanos(patienceMillis);
    Thread thread = new Thread(new Watchdog(), "proze-watchdog");
    thread.setDaemon(true);
    thread.start();
  }

  /** The limit for code whose usual time is unknown. */
  public static long patienceNanos() {
    return patienceNanos;
  }

  @Override
  public void run() {
    for (long tick = 1; ; tick++) {
      Thread.interrupted();
      LockSupport.parkNanos(TICK_NANOS);
      try {
        Attempt attempt = Attempt.current();
        if (attempt != watched) {
          watch(attempt);
        } else if (attempt != null) {
          charge();
          enforce();
        }
        if (attempt != null && tick % TICKS_PER_HEARTBEAT == 0) {
          Channel.send(Reply.alive());
        }
      } catch (OutOfMemoryError theTrialWillMeetItToo) {
        continue;
      }
    }
  }

  private void watch(Attempt attempt) {
    watched = attempt;
    since = System.nanoTime();
    charged = 0;
    loadedClasses = -1;
    overdue = false;
    forced = false;
    working = Collections.emptyMap();
  }

  private void charge() {
    watched.slow = true;
    Map<Thread, Long> before = working;
    working = Threads.working();
    long spent = -1;
    for (Map.Entry<Thread, Long> thread : working.entrySet()) {
      Long earlier = before.get(thread.getKey());
      if (earlier != null) {
        spent = Math.max(spent, thread.getValue() - earlier);
      }
    }
    // Whichever row first needs a class would pay for loading it, so none does.
    long loaded = Threads.loadedClasses();
    if (loaded == loadedClasses) {
      charged += spent < 0 ? TICK_NANOS : spent;
    }
    loadedClasses = loaded;
  }

  private void enforce() {
    long limit = overdue ? forced ? FORCED_NANOS : ASKED_NANOS : watched.limitNanos;
    long elapsed = System.nanoTime() - since;
    if (charged < limit && elapsed < CLOCK_FACTOR * limit + CLOCK_ALLOWANCE_NANOS) {
      return;
    }
    synchronized (Attempt.LOCK) {
      if (Attempt.current() != watched) {
        return;
      }
      if (!overdue) {
        overdue = true;
        watched.abort(Abort.timedOut(culprit().getStackTrace()));
        watched.thread.interrupt();
      } else if (!forced && Threads.stop(culprit())) {
        forced = true;
      } else {
        watched.reportStuck.run();
        Exit.retire();
      }
    }
    charged = 0;
    since = System.nanoTime();
  }

  /** The test's thread, unless it waits for another that is at work. */
  private Thread culprit() {
    boolean waits = !working.isEmpty() && watched.thread.getState() != Thread.State.RUNNABLE;
    return waits ? working.keySet().iterator().next() : watched.thread;
  }
}
