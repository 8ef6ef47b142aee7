package dev.proze.runner.coverage;

import dev.proze.hook.LineHits;
import dev.proze.runner.Agent;
import dev.proze.runner.Channel;
import dev.proze.runner.protocol.PointBlock;
import dev.proze.runner.protocol.Reply;
import java.io.File;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;

/** Measures the branches taken in the module's main classes. Costs nothing unless installed. */
public final class Coverage {
  private static Collection<MeasuredClass> classes;

  private Coverage() {}

  public static void install(List<File> mainDirs) {
    Measurer measurer = new Measurer(mainDirs);
    classes = measurer.classes.values();
    Agent.instrumentation().addTransformer(measurer);
  }

  public static void reset() {
    if (classes != null) {
      classes.forEach(MeasuredClass::reset);
      LineHits.drain();
    }
  }

  public static boolean isInstalled() {
    return classes != null;
  }

  /** Queues the branches taken since the last reset. */
  public static void report() {
    if (classes != null) {
      List<PointBlock> blocks = new ArrayList<>();
      classes.forEach(measured -> measured.addTaken(blocks));
      Channel.queue(Reply.branches(blocks));
    }
  }
}
