package dev.proze.bridge;

/** A run that stopped. The message names the cause and the cure. */
public final class ProzeException extends Exception {
  private static final long serialVersionUID = 1;

  public ProzeException(String message) {
    super(message);
  }
}
