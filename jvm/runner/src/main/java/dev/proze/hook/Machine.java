package dev.proze.hook;

/** Code that reads the clock, chance or the machine passes what it got through here. */
public final class Machine {
  private static final ThreadLocal<Object> BUSY = new ThreadLocal<>();
  private static volatile StandIn standIn;

  private Machine() {}

  public static void replace(StandIn other) {
    standIn = other;
  }

  /** What the stand-in itself reads stays as it is. */
  public static Object read(Object real, Object[] operands, int reading) {
    StandIn current = standIn;
    if (current == null || BUSY.get() != null) {
      return real;
    }
    try {
      BUSY.set(BUSY);
      return current.answer(real, operands, reading);
    } finally {
      BUSY.set(null);
    }
  }

  /** Answers for the machine. */
  public interface StandIn {
    /** {@code operands} are the receiver, if there is one, and the arguments. */
    Object answer(Object real, Object[] operands, int reading);
  }
}
