package dev.proze.hook;

/** Which of the mutants that are compiled into the loaded classes is at work. */
public final class Switch {
  public static final int REAL_CODE = 0;

  public static volatile int mutant = REAL_CODE;

  /** Whether the mutant's line has run since this was last cleared. */
  public static boolean hasRunLine;

  /** The same for its changed code, which a line may skip once it has stored a value. */
  public static boolean hasRunChange;

  private Switch() {}
}
