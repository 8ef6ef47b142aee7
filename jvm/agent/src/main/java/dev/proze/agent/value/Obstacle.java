package dev.proze.agent.value;

/** Why a value is passed over. */
public enum Obstacle {
  LENGTH("length"),
  /** A cycle ends here too. */
  DEPTH("depth"),
  FOREIGN("foreign"),
  CHANGING("changing");

  /** As a capture file has it. */
  public final String word;

  Obstacle(String word) {
    this.word = word;
  }
}
