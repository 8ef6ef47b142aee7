package dev.proze.hook;

/** Tells that a main class is about to write a static field, while a script runs. */
public final class StaticWrites {
  /** Takes the internal name of the class, and the name of the field. */
  public interface Listener {
    void writes(String owner, String name, boolean isConstant);
  }

  public static Listener listener;

  private StaticWrites() {}

  public static void before(String owner, String name, boolean isConstant) {
    Listener current = listener;
    if (current != null) {
      current.writes(owner, name, isConstant);
    }
  }
}
