package dev.proze.runner.protocol;

import java.util.ArrayList;
import java.util.List;

/** A throwable, or where a test was when it was stopped. */
public final class Thrown {
  private final String className;
  private final String message;
  private final List<StackTraceElement> frames;

  /** {@code className} is empty after a hang, an exit or a block. */
  public Thrown(String className, String message, List<StackTraceElement> frames) {
    this.className = className;
    this.message = message;
    this.frames = new ArrayList<>(frames);
  }

  void write(Line line) {
    line.beginObject().name("class").string(className).name("message").string(message);
    line.name("frames").beginArray();
    for (StackTraceElement frame : frames) {
      line.beginObject().name("class").string(frame.getClassName());
      line.name("method").string(frame.getMethodName());
      line.name("line").number(frame.getLineNumber()).endObject();
    }
    line.endArray().endObject();
  }
}
