package dev.proze.runner.coverage;

import dev.proze.hook.LineHits;
import dev.proze.runner.Agent;
import dev.proze.runner.Channel;
import dev.proze.runner.load.ClassFiles;
import dev.proze.runner.meter.Meter;
import dev.proze.runner.protocol.PointBlock;
import dev.proze.runner.protocol.Reply;
import java.io.File;
import java.io.IOException;
import java.lang.instrument.ClassDefinition;
import java.lang.instrument.UnmodifiableClassException;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;

/** Measures the branches and lines that run in the main classes. Costs nothing until it begins. */
public final class Coverage {
  private static Measurer measurer;
  private static List<File> mainDirs;

  private Coverage() {}

  public static void install(List<File> ofMainClasses) {
    mainDirs = ofMainClasses;
    measurer = new Measurer(mainDirs);
    Agent.addTransformer(measurer);
  }

  /** For the classes that load from now on. */
  public static void begin() {
    measurer.isOn = true;
    Meter.noteLines();
  }

  /** Also for those that are loaded. Where that cannot be done, the JVM says so. */
  public static void beginLate() throws IOException {
    begin();
    List<ClassDefinition> loaded = new ArrayList<>();
    try {
      for (Class<?> type : Agent.instrumentation().getAllLoadedClasses()) {
        String name = type.getName().replace('.', '/');
        if (type.getClassLoader() == null || !ClassFiles.isIn(mainDirs, name)) {
          continue;
        }
        // Another loader may have changed the class itself.
        if (type.getClassLoader() != ClassLoader.getSystemClassLoader()) {
          throw new UnmodifiableClassException(name);
        }
        loaded.add(new ClassDefinition(type, ClassFiles.read(mainDirs, name)));
      }
      Agent.instrumentation().redefineClasses(loaded.toArray(new ClassDefinition[0]));
    } catch (ClassNotFoundException
        | UnmodifiableClassException
        | UnsupportedOperationException
        | LinkageError refused) {
      Channel.queue(Reply.aborted(refused.getClass().getName()));
    }
  }

  public static boolean isOn() {
    return measurer != null && measurer.isOn;
  }

  public static void reset() {
    resetBranches();
    LineHits.drain();
  }

  public static void resetBranches() {
    if (isOn()) {
      measurer.classes.values().forEach(MeasuredClass::reset);
    }
  }

  /** Queues the branches taken since the last reset. */
  public static void report() {
    if (isOn()) {
      List<PointBlock> blocks = new ArrayList<>();
      measurer.classes.values().forEach(measured -> measured.addTaken(blocks));
      Channel.queue(Reply.branches(blocks));
    }
  }

  /** The classes of which a method has run since the last reset, by internal name. */
  public static Set<String> entered() {
    Set<String> names = new TreeSet<>();
    measurer.classes.values().stream()
        .filter(MeasuredClass::isEntered)
        .forEach(measured -> names.add(measured.name));
    return names;
  }
}
