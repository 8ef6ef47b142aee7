package dev.proze.hook;

import java.util.function.Consumer;

/** The project's static initializers say here when they begin and end. */
public final class Initializers {
  public static volatile Runnable onBegin;

  /** Takes the class's internal name. */
  public static volatile Consumer<String> onEnd;

  private Initializers() {}

  public static void begin() {
    onBegin.run();
  }

  public static void end(String className) {
    onEnd.accept(className);
  }
}
