package dev.proze.runner.protocol;

import java.util.List;

/** The lines that a part of the suite ran, and what that took. */
public final class Reach {
  private final List<PointBlock> lines;
  private final long micros;
  private final Effort effort;

  public Reach(List<PointBlock> lines, long micros, Effort effort) {
    this.lines = lines;
    this.micros = micros;
    this.effort = effort;
  }

  Line write(Line line) {
    PointBlock.writeAll(lines, line.beginObject().name("lines")).name("micros").number(micros);
    return effort.write(line.name("effort")).endObject();
  }
}
