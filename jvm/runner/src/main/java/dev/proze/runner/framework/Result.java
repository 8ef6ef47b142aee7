package dev.proze.runner.framework;

import dev.proze.runner.protocol.Status;

/** What a framework said of some executions. The worst status and its first throwable stand. */
public final class Result {
  private Status status;
  private Throwable thrown;

  public static Result of(Status status, Throwable thrown) {
    Result result = new Result();
    result.add(status, thrown);
    return result;
  }

  public synchronized void add(Status next, Throwable cause) {
    if (status == null || next.compareTo(status) > 0) {
      status = next;
      thrown = cause;
    }
  }

  void add(Result other) {
    add(other.status(), other.thrown());
  }

  public void fail(Throwable cause) {
    add(Status.FAILED, cause);
  }

  /** A test that never ran counts as skipped. */
  public synchronized Status status() {
    return status == null ? Status.SKIPPED : status;
  }

  public synchronized Throwable thrown() {
    return thrown;
  }

  /** Never a message, which may hold a secret. */
  public synchronized String reason() {
    if (status() == Status.SKIPPED) {
      return thrown == null ? "disabled" : "an assumption failed";
    }
    return thrown == null ? "" : thrown.getClass().getName();
  }
}
