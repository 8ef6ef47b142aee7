package dev.proze.runner;

/** Something that the JVM lacks. The message is for the user, and names the cure. */
public final class Unavailable extends RuntimeException {
  private static final long serialVersionUID = 1;

  public Unavailable(String message) {
    super(message);
  }
}
