package dev.proze.runner.watch;

import dev.proze.runner.protocol.End;

/** Ends an {@link Attempt} from outside the test. Code that catches it cannot undo that. */
public final class Abort extends Error {
  private static final long serialVersionUID = 1;

  private final transient End end;
  private final String reason;

  private Abort(End end, String message, String reasonPrefix) {
    super(message, null, false, true);
    this.end = end;
    this.reason = reasonPrefix + message;
  }

  public static Abort timedOut(StackTraceElement[] where) {
    Abort abort = new Abort(End.timedOut(), "timed out", "");
    abort.setStackTrace(where);
    return abort;
  }

  static Abort outOfMemory(StackTraceElement[] where) {
    Abort abort = new Abort(End.outOfMemory(), "out of memory", "");
    abort.setStackTrace(where);
    return abort;
  }

  public static Abort calledExit(int status) {
    return new Abort(End.calledExit(status), "called System.exit(" + status + ")", "");
  }

  public static Abort blocked(String what) {
    return new Abort(End.blocked(what), what, "blocked: ");
  }

  public End end() {
    return end;
  }

  public String reason() {
    return reason;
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
