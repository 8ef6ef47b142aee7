package dev.proze.agent.record;

import java.util.concurrent.atomic.AtomicLong;

/** A number of bytes, of disk or of memory, that all targets share. */
final class Budget {
  final int megabytes;
  private final long limit;
  private final AtomicLong used = new AtomicLong();

  Budget(int megabytes) {
    this.megabytes = megabytes;
    limit = (long) megabytes << 20;
  }

  /** False once the budget is spent. */
  boolean take(long bytes) {
    return used.addAndGet(bytes) <= limit;
  }

  void refill() {
    used.set(0);
  }

  boolean isHalfSpent() {
    return used.get() > limit / 2;
  }

  boolean isNearlySpent() {
    return used.get() > limit - limit / 100;
  }

  boolean isSpent() {
    return used.get() > limit;
  }
}
