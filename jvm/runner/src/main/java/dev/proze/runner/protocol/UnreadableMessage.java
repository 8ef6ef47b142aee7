package dev.proze.runner.protocol;

/** The engine said something that this runner does not know. The message is for the user. */
public final class UnreadableMessage extends RuntimeException {
  private static final long serialVersionUID = 1;

  UnreadableMessage(String problem) {
    super(problem + ". Install proze again");
  }

  static UnreadableMessage unknown(String what, String name) {
    return new UnreadableMessage("it does not know the " + what + " " + name);
  }
}
