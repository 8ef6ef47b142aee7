package dev.proze.hook;

/** Which of the mutants that are compiled into the loaded classes is at work. */
public final class Switch {
  public static final int REAL_CODE = 0;

  public static volatile int mutant = REAL_CODE;

  private Switch() {}
}
