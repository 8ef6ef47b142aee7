package dev.proze.runner.protocol;

import java.util.Collections;
import java.util.List;

/** How one trial went. */
public final class Outcome {
  private final End end;
  private final String marks;
  private final String thrown;
  private final Explanation explanation;
  private Integer thrownIn;
  private List<Observed> observed;
  private Throwable exception;
  private Observed message;
  private Readings readings = Readings.NONE;
  private List<Comparison> comparisons = Collections.emptyList();
  private Aftermath aftermath;

  /**
   * @param marks one character for each assertion
   * @param thrown the class of the first throwable that was no assertion's verdict, or null
   * @param explanation null unless the trial's setup asks for one
   */
  public Outcome(End end, String marks, String thrown, Explanation explanation) {
    this.end = end;
    this.marks = marks;
    this.thrown = thrown;
    this.explanation = explanation;
  }

  /** Adds the part of the test that was running when something was thrown, or null. */
  public Outcome thrownIn(Integer part) {
    thrownIn = part;
    return this;
  }

  /** Adds what each observation gave, and the exception, if any, with its message. */
  public Outcome observing(List<Observed> values, Throwable cause, Observed ofCause) {
    observed = values;
    exception = cause;
    message = ofCause;
    return this;
  }

  /** Adds what the test read of the clock, chance or the machine. */
  public Outcome reading(Readings all) {
    readings = all;
    return this;
  }

  /** Adds what the main classes compared, where the trial's setup asks for that. */
  public Outcome comparing(List<Comparison> all) {
    comparisons = all;
    return this;
  }

  /** Adds what a script left, or null. */
  public Outcome leaving(Aftermath left) {
    aftermath = left;
    return this;
  }

  void write(Line line) {
    end.write(line.beginObject().name("end"));
    line.name("marks").string(marks);
    if (thrown != null) {
      line.name("thrown").string(thrown);
    }
    if (thrownIn != null) {
      line.name("thrownIn").number(thrownIn);
    }
    if (explanation != null) {
      explanation.write(line.name("explanation"));
    }
    if (readings != Readings.NONE) {
      readings.write(line.name("readings"));
    }
    if (observed != null) {
      line.name("observed").beginObject().name("values").beginArray();
      observed.forEach(each -> each.write(line));
      line.endArray();
      if (exception != null) {
        line.name("exception").string(exception.getClass().getName());
      }
      message.write(line.name("message"));
      line.endObject();
    }
    if (!comparisons.isEmpty()) {
      line.name("comparisons").beginArray();
      comparisons.forEach(each -> each.write(line));
      line.endArray();
    }
    if (aftermath != null) {
      aftermath.write(line.name("aftermath"));
    }
    line.endObject();
  }
}
