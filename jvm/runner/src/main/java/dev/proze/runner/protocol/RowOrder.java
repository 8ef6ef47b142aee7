package dev.proze.runner.protocol;

/** The order of a generated class's rows and methods. */
public enum RowOrder {
  AS_WRITTEN("asWritten"),
  REVERSED("reversed"),
  SHUFFLED("shuffled");

  private final String tag;

  RowOrder(String tag) {
    this.tag = tag;
  }

  static RowOrder read(String tag) {
    for (RowOrder known : values()) {
      if (known.tag.equals(tag)) {
        return known;
      }
    }
    throw UnreadableMessage.unknown("order", tag);
  }
}
