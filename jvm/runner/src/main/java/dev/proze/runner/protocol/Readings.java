package dev.proze.runner.protocol;

/** What the project's code read of its machine and moment. */
public final class Readings {
  public static final Readings NONE = new Readings(false, false);

  private final boolean hasClock;
  private final boolean isKept;

  private Readings(boolean hasClock, boolean isKept) {
    this.hasClock = hasClock;
    this.isKept = isKept;
  }

  /** With one more, which a static field may {@code keep}. */
  public Readings with(boolean isClock, boolean keep) {
    return new Readings(hasClock || isClock, isKept || keep);
  }

  void write(Line line) {
    line.beginObject().name("hasClock").literal(String.valueOf(hasClock));
    line.name("isKept").literal(String.valueOf(isKept)).endObject();
  }
}
