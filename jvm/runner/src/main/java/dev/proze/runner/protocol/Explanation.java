package dev.proze.runner.protocol;

import java.util.Map;
import java.util.TreeMap;

/** Why a trial did not pass. */
public final class Explanation {
  private final Thrown cause;
  private final Map<Integer, String> rejections;

  /**
   * @param cause null if nothing was thrown but the assertions' verdicts
   * @param rejections the message of each assertion that rejected the row
   */
  public Explanation(Thrown cause, Map<Integer, String> rejections) {
    this.cause = cause;
    this.rejections = new TreeMap<>(rejections);
  }

  void write(Line line) {
    line.beginObject().name("cause");
    if (cause == null) {
      line.nothing();
    } else {
      cause.write(line);
    }
    line.name("rejections").beginArray();
    for (Map.Entry<Integer, String> rejection : rejections.entrySet()) {
      line.beginArray().number(rejection.getKey()).string(rejection.getValue()).endArray();
    }
    line.endArray().endObject();
  }
}
