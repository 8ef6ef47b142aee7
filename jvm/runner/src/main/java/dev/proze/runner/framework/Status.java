package dev.proze.runner.framework;

/** From best to worst. */
public enum Status {
  PASSED,
  SKIPPED,
  FAILED;

  /** The engine's {@code Status}. */
  public String toJson() {
    return this == PASSED ? "passed" : this == SKIPPED ? "skipped" : "failed";
  }
}
