package dev.proze.runner.script;

import dev.proze.runner.meter.Meter;
import dev.proze.runner.protocol.Instruction;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.TimeUnit;

/** The methods that wait, hang or fill the memory. No count of steps bounds what they cost. */
final class Stalls {
  private static final int MOST_STALLS = 2;

  /** Asking whether a thread has waited takes longer than most scripts do. */
  private static final long NOTICEABLE_NANOS = TimeUnit.MILLISECONDS.toNanos(20);

  private static final long HUNG_NANOS = TimeUnit.SECONDS.toNanos(1);
  private static final Map<String, Integer> COUNTS = new HashMap<>();
  private static long waits;

  private Stalls() {}

  /** What the thread has waited for so far is no script's doing. */
  static void forgetWaits() {
    waits = Meter.read().waits;
  }

  static boolean isGivenUp(Instruction statement) {
    return !COUNTS.isEmpty() && COUNTS.getOrDefault(key(statement), 0) >= MOST_STALLS;
  }

  /** Says whether a statement that took so long has stalled. */
  static boolean note(Instruction statement, long nanos, boolean isAborted, Throwable thrown) {
    long before = waits;
    if (nanos > NOTICEABLE_NANOS) {
      forgetWaits();
    }
    // A client may wait for the thread that serves its request.
    boolean hasWaited = waits > before && statement.kind != Instruction.Kind.REQUEST;
    boolean hasStalled =
        hasWaited || isAborted && nanos > HUNG_NANOS || thrown instanceof OutOfMemoryError;
    if (hasStalled) {
      COUNTS.merge(key(statement), 1, Integer::sum);
    }
    return hasStalled;
  }

  private static String key(Instruction statement) {
    return statement.type + statement.name + statement.descriptor;
  }
}
