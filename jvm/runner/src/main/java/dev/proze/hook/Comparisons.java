package dev.proze.hook;

/** Shows the operands of the main classes' comparisons, while a trial asks for them. */
public final class Comparisons {
  /** Takes two operands, and the number of the place that compares them. */
  public interface Listener {
    void compared(Object left, Object right, int place);
  }

  public static Listener listener;

  private Comparisons() {}

  public static void ofInts(int left, int right, int place) {
    if (listener != null) {
      ofObjects(left, right, place);
    }
  }

  /** Stands in for the instruction, since two longs cannot be copied on the stack. */
  public static int ofLongs(long left, long right, int place) {
    if (listener != null) {
      ofObjects(left, right, place);
    }
    return Long.compare(left, right);
  }

  /** As {@link #ofLongs}. {@code unordered} is the result if either is NaN. */
  public static int ofDoubles(double left, double right, int unordered, int place) {
    if (listener != null) {
      ofObjects(left, right, place);
    }
    return left < right ? -1 : left > right ? 1 : left == right ? 0 : unordered;
  }

  public static int ofFloats(float left, float right, int unordered, int place) {
    return ofDoubles(left, right, unordered, place);
  }

  public static void ofTextAndCharacter(Object text, int character, int place) {
    if (listener != null) {
      ofObjects(text, String.valueOf((char) character), place);
    }
  }

  public static void ofObjects(Object left, Object right, int place) {
    Listener current = listener;
    if (current != null) {
      current.compared(left, right, place);
    }
  }
}
