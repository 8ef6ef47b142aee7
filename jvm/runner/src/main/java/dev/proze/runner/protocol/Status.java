package dev.proze.runner.protocol;

/** From best to worst. */
public enum Status {
  PASSED("passed"),
  SKIPPED("skipped"),
  FAILED("failed");

  final String tag;

  Status(String tag) {
    this.tag = tag;
  }

  static Status read(String tag) {
    for (Status known : values()) {
      if (known.tag.equals(tag)) {
        return known;
      }
    }
    throw UnreadableMessage.unknown("status", tag);
  }
}
