package dev.proze.runner.protocol;

import java.util.List;

/** How one trial went. */
public final class Outcome {
  private final End end;
  private final String marks;
  private final String thrown;
  private final Explanation explanation;
  private final List<Seen> seen;
  private final Seen message;

  /**
   * @param marks one character for each assertion
   * @param thrown the class of the first throwable that was no assertion's verdict, or null
   * @param explanation null unless the trial's setup asks for one
   */
  public Outcome(End end, String marks, String thrown, Explanation explanation) {
    this(end, marks, thrown, explanation, null, null);
  }

  private Outcome(
      End end,
      String marks,
      String thrown,
      Explanation explanation,
      List<Seen> seen,
      Seen message) {
    this.seen = seen;
    this.message = message;
    this.end = end;
    this.marks = marks;
    this.thrown = thrown;
    this.explanation = explanation;
  }

  /** With what each look gave, and the message of what was thrown. */
  public Outcome with(List<Seen> ofLooks, Seen ofThrown) {
    return new Outcome(end, marks, thrown, explanation, ofLooks, ofThrown);
  }

  void write(Line line) {
    end.write(line.beginObject().name("end"));
    line.name("marks").string(marks);
    if (thrown != null) {
      line.name("thrown").string(thrown);
    }
    if (explanation != null) {
      explanation.write(line.name("explanation"));
    }
    if (seen != null) {
      line.name("sighting").beginObject().name("seen").beginArray();
      seen.forEach(each -> each.write(line));
      message.write(line.endArray().name("message"));
      line.endObject();
    }
    line.endObject();
  }
}
