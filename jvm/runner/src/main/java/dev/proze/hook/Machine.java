package dev.proze.hook;

/** Code that reads the clock, chance or the machine passes what it got through here. */
public final class Machine {
  /** By a hash of their names, the static fields that may hold something that was read. */
  public static final boolean[] IS_KEPT = new boolean[1 << 16];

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

  /** A method of the project starts with this call for each static field that it reads. */
  public static void use(int field, int reading) {
    if (IS_KEPT[field]) {
      read(field, null, reading);
    }
  }

  /** Answers for the machine. */
  public interface StandIn {
    /** {@code operands} are the receiver, if there is one, and the arguments. */
    Object answer(Object real, Object[] operands, int reading);
  }
}
