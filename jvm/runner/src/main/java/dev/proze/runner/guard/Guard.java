package dev.proze.runner.guard;

import com.eclipsesource.json.JsonArray;
import com.eclipsesource.json.JsonObject;

/** The guard's entry points. It checks nothing yet. */
public final class Guard {
  private Guard() {}

  public static void install(JsonObject configuration) {}

  public static void learn(Effects into, Effects permitted) {}

  public static void enforce(Effects permitted) {}

  public static void setRow(JsonArray row) {}
}
