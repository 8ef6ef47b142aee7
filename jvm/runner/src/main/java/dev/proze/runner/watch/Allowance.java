package dev.proze.runner.watch;

import dev.proze.hook.Steps;
import dev.proze.runner.meter.Meter;

/**
 * The steps and the allocation that one attempt may take. A loop that copies a growing text takes
 * few steps, and only its allocation stops it before the clock does.
 */
final class Allowance {
  /** Allocation is read after so many steps, and less often as the attempt goes on. */
  private static final long FEWEST_STEPS_APART = 64;

  private static final int READINGS_PER_DOUBLING = 8;

  private final Thread thread = Thread.currentThread();
  private final long steps;
  private final long bytes;
  private long firstStep;

  /** Negative until the first reading, which most attempts never need. */
  private long firstByte;

  Allowance(long steps, long bytes) {
    this.steps = steps;
    this.bytes = bytes;
    renew();
  }

  void renew() {
    firstStep = Steps.taken;
    firstByte = -1;
    awaitReading();
  }

  /** Asked when the steps pass their limit. If it is not spent, that limit moves on. */
  boolean isSpent() {
    if (Steps.taken - firstStep > steps) {
      return true;
    }
    long allocated = Meter.allocatedBy(thread);
    firstByte = firstByte < 0 ? allocated : firstByte;
    awaitReading();
    return allocated - firstByte > bytes;
  }

  private void awaitReading() {
    long apart = Math.max(FEWEST_STEPS_APART, (Steps.taken - firstStep) / READINGS_PER_DOUBLING);
    long last = firstStep + steps;
    Steps.limit = bytes == Attempt.UNLIMITED ? last : Math.min(last, Steps.taken + apart);
  }
}
