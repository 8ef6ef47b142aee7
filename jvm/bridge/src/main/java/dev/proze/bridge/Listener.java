package dev.proze.bridge;

/** Receives the engine's events, on the thread that made the request. */
public interface Listener {
  void info(String text);

  void warn(String text);

  /** One line to draw over the previous one; empty text erases it. Terminals only. */
  default void progress(String text) {}
}
