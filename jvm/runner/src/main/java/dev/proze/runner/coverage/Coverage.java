package dev.proze.runner.coverage;

import com.eclipsesource.json.Json;
import com.eclipsesource.json.JsonArray;
import com.eclipsesource.json.JsonObject;
import dev.proze.runner.Agent;
import dev.proze.runner.Channel;
import dev.proze.runner.Messages;
import java.util.Collection;

/** Measures the branches taken in the module's main classes. Costs nothing unless installed. */
public final class Coverage {
  private static Collection<MeasuredClass> classes;

  private Coverage() {}

  public static void install(JsonObject configuration) {
    Measurer measurer = new Measurer(Messages.files(configuration, "mainClasses"));
    classes = measurer.classes.values();
    Agent.instrumentation().addTransformer(measurer);
  }

  public static void reset() {
    if (classes != null) {
      classes.forEach(MeasuredClass::reset);
    }
  }

  /** Queues the branches taken since the last reset, as the engine's {@code Branches}. */
  public static void report() {
    if (classes != null) {
      JsonArray blocks = Json.array();
      classes.forEach(measured -> measured.addTaken(blocks));
      Channel.queue("branches", blocks);
    }
  }
}
