package dev.proze.runner.watch;

import com.eclipsesource.json.Json;
import com.eclipsesource.json.JsonValue;

/** Ends an {@link Attempt} from outside the test. Code that catches it cannot undo that. */
public final class Abort extends Error {
  private static final long serialVersionUID = 1;
  private static final String TIMED_OUT = "TimedOut";

  private final String end;

  private Abort(String end, String text) {
    super(text, null, false, true);
    this.end = end;
  }

  static Abort timedOut(StackTraceElement[] where) {
    Abort abort = new Abort(TIMED_OUT, "timed out");
    abort.setStackTrace(where);
    return abort;
  }

  public static Abort crashed(String how) {
    return new Abort("Crashed", how);
  }

  public static Abort blocked(String what) {
    return new Abort("Blocked", what);
  }

  /** The engine's {@code End}. */
  public JsonValue end() {
    return end.equals(TIMED_OUT) ? Json.value(end) : Json.object().add(end, getMessage());
  }

  public String reason() {
    return end.equals("Blocked") ? "blocked: " + getMessage() : getMessage();
  }

  /** A class whose initializer was cut short stays unusable for the life of the JVM. */
  public boolean brokeAClass() {
    for (StackTraceElement frame : getStackTrace()) {
      if (frame.getMethodName().equals("<clinit>")) {
        return true;
      }
    }
    return false;
  }
}
