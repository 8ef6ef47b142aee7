package dev.proze.runner.protocol;

/** How a trial ended, as far as this JVM can tell. */
public final class End {
  private static final End NORMAL = bare("normal");
  private static final End FAILED = bare("failed");
  private static final End SKIPPED = bare("skipped");

  private final String json;

  private End(Line line) {
    json = line.toString();
  }

  /** For a trial that the framework saw to its end. */
  public static End of(Status status) {
    return status == Status.PASSED ? NORMAL : status == Status.FAILED ? FAILED : SKIPPED;
  }

  public static End timedOut() {
    return bare("timedOut");
  }

  public static End outOfMemory() {
    return new End(tagged("crashed").string("outOfMemory").endObject());
  }

  public static End calledExit(int status) {
    return new End(
        tagged("crashed").beginObject().name("calledExit").number(status).endObject().endObject());
  }

  public static End blocked(String what) {
    return new End(tagged("blocked").string(what).endObject());
  }

  void write(Line line) {
    line.literal(json);
  }

  private static End bare(String tag) {
    return new End(new Line().string(tag));
  }

  private static Line tagged(String tag) {
    return new Line().beginObject().name(tag);
  }
}
