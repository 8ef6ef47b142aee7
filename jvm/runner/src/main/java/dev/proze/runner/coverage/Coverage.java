package dev.proze.runner.coverage;

import com.eclipsesource.json.JsonObject;

/** The entry points of coverage. It measures nothing yet. */
public final class Coverage {
  private Coverage() {}

  public static void install(JsonObject configuration) {}

  public static void reset() {}

  public static void report() {}
}
