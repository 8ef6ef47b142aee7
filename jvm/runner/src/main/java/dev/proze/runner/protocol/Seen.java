package dev.proze.runner.protocol;

import java.util.List;

/** What one {@link Look} gave. */
public final class Seen {
  /** Neither null nor a value that a literal can spell. */
  public static final Seen OBJECT = new Seen("object", null);

  public static final Seen THREW = new Seen("threw", null);

  /** The test did not get there, or had thrown by then. */
  public static final Seen MISSED = new Seen("missed", null);

  /** Looking changed the object, or looking again gave something else. */
  public static final Seen UNSTEADY = new Seen("unsteady", null);

  private static final int MOST_CHARS = 1000;
  private static final int MOST_IN_A_WHOLE = 60;

  private final String tag;
  private final Value value;

  private Seen(String tag, Value value) {
    this.tag = tag;
    this.value = value;
  }

  public static Seen of(Object object) {
    Value value = Snapshot.ofScalar(object);
    return value == null || value.text.length() > MOST_CHARS ? OBJECT : new Seen("value", value);
  }

  /** A short array or list of text, numbers or flags is a value too. */
  public static Seen ofWhole(Object object) {
    Value value = Value.of(object);
    if (value == null || value.size() > MOST_IN_A_WHOLE) {
      return OBJECT;
    } else if (object instanceof List && !((List<?>) object).stream().allMatch(Seen::isLiteral)) {
      return OBJECT;
    }
    return new Seen("value", value);
  }

  private static boolean isLiteral(Object element) {
    return !(element instanceof Enum) && Snapshot.ofScalar(element) != null;
  }

  public boolean isLike(Seen other) {
    return value == null ? this == other : value.equals(other.value);
  }

  void write(Line line) {
    if (value == null) {
      line.string(tag);
    } else {
      value.write(line.beginObject().name(tag));
      line.endObject();
    }
  }
}
