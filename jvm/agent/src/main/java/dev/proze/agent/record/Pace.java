package dev.proze.agent.record;

/**
 * Keeps a busy target's large values from costing much. Once it has read a lot in vain, it lets
 * calls go by after each value, the more the larger that was.
 *
 * <p>Threads may race here, which only moves the next look.
 */
final class Pace {
  /** In the unit of the option {@code length}, as the next. */
  private static final int PATIENCE = 1 << 20;

  /** What is then read for each call, on average. */
  private static final int READ_PER_CALL = 256;

  private int readInVain;
  private int callsToSkip;

  boolean isLooking() {
    int left = callsToSkip;
    if (left > 0) {
      callsToSkip = left - 1;
    }
    return left <= 0;
  }

  void noteRead(int size) {
    if (size < READ_PER_CALL) {
      return;
    } else if (readInVain < PATIENCE) {
      readInVain += size;
    } else {
      callsToSkip += size / READ_PER_CALL;
    }
  }

  /** A row that was taken without sampling shows that the target still has news. */
  void noteNews() {
    readInVain = 0;
  }
}
