package dev.proze.hook;

import java.util.function.BiConsumer;

/** Tells that a main class is about to write a static field, while a script runs. */
public final class StaticWrites {
  /** Takes the internal name of the class, and the name of the field. */
  public static BiConsumer<String, String> listener;

  private StaticWrites() {}

  public static void before(String owner, String name) {
    BiConsumer<String, String> current = listener;
    if (current != null) {
      current.accept(owner, name);
    }
  }
}
