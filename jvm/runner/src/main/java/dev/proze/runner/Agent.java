package dev.proze.runner;

import java.lang.instrument.Instrumentation;

/** Keeps the JVM's instrumentation until the engine says what to do with it. */
public final class Agent {
  private static Instrumentation instrumentation;

  private Agent() {}

  public static void premain(String options, Instrumentation given) {
    instrumentation = given;
  }

  public static Instrumentation instrumentation() {
    return instrumentation;
  }
}
