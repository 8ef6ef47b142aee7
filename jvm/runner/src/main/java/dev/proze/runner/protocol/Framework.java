package dev.proze.runner.protocol;

/** What runs a test class. */
public enum Framework {
  JUNIT_3("junit3"),
  JUNIT_4("junit4"),
  JUPITER("jupiter"),
  TESTNG("testng");

  private final String tag;

  Framework(String tag) {
    this.tag = tag;
  }

  static Framework read(String tag) {
    for (Framework known : values()) {
      if (known.tag.equals(tag)) {
        return known;
      }
    }
    throw UnreadableMessage.unknown("framework", tag);
  }
}
