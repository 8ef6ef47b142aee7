package dev.proze.runner.framework;

/** The trials that a {@link Driver} is to run. */
public interface Series {
  /** How many more are wanted. It may grow as they run. */
  int remaining();

  /** Whether this is the unchanged test's own run, in which the framework takes no short cut. */
  boolean isBaseline();

  /** Starts the next trial, and ends the current one if there is any. */
  void begin();

  /** Takes what happens now, in a trial or outside one. */
  Result result();

  /** Ends the current trial, if there is any. */
  void end();
}
