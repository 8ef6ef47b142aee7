package dev.proze.runner.protocol;

import java.io.File;
import java.util.List;

/** The first thing that the engine says. It makes this JVM one of its tools, or a test runner. */
public abstract class Configuration {
  private Configuration() {}

  public static Configuration parse(String line) {
    Fields message = Fields.parse(line);
    Configuration configuration = read(message.tag(), message.object(message.tag()));
    message.requireAllRead();
    return configuration;
  }

  private static Configuration read(String tag, Fields fields) {
    switch (tag) {
      case "compiler":
        return new Compiler(fields);
      case "matcher":
        return new Matcher();
      case "mutator":
        return new Mutator(fields);
      case "tests":
        return new Tests(fields);
      default:
        throw UnreadableMessage.unknown("configuration", tag);
    }
  }

  /** For a JVM that runs javac. */
  public static final class Compiler extends Configuration {
    public final List<File> classPath;
    public final List<File> processorPath;
    public final List<String> arguments;
    public final File sourceRoot;

    /** Whether the tests run on another JDK than this one. */
    public final boolean otherJdk;

    Compiler(Fields fields) {
      classPath = fields.files("classPath");
      processorPath = fields.files("processorPath");
      arguments = fields.strings("arguments");
      sourceRoot = new File(fields.string("sourceRoot"));
      otherJdk = fields.bool("otherJdk");
    }
  }

  /** For a JVM that only matches patterns. */
  public static final class Matcher extends Configuration {
    Matcher() {}
  }

  /** For a JVM that has PIT on its class path. */
  public static final class Mutator extends Configuration {
    public final List<String> classPath;
    public final List<String> mainDirs;

    /** Classes and packages whose calls count as logging, beside those that PIT knows. */
    public final List<String> logging;

    Mutator(Fields fields) {
      classPath = fields.strings("classPath");
      mainDirs = fields.strings("mainDirs");
      logging = fields.strings("logging");
    }
  }

  /** For a JVM that runs tests. */
  public static final class Tests extends Configuration {
    public final String classPath;

    /** The name and value of each system property to set before any test code loads. */
    public final List<List<String>> lateProperties;

    public final TestFilter filter;

    public final List<File> mainDirs;

    /** The other folders of classes whose steps count. */
    public final List<File> otherDirs;

    /** Whether the branches and lines of the main classes are measured. */
    public final boolean coverage;

    /** Null unless tests get another machine and moment. Then the variables that the build sets. */
    public final List<String> elsewhere;

    /** Null for the build's own suite. */
    public final Swapped swapped;

    /** Null for the build's own suite. */
    public final Guard guard;

    Tests(Fields fields) {
      classPath = fields.string("classPath");
      lateProperties = fields.pairs("lateProperties");
      filter = new TestFilter(fields.object("filter"));
      mainDirs = fields.files("mainDirs");
      otherDirs = fields.files("otherDirs");
      coverage = fields.bool("coverage");
      elsewhere = fields.has("elsewhere") ? fields.strings("elsewhere") : null;
      swapped = fields.isNull("swapped") ? null : new Swapped(fields.object("swapped"));
      guard = fields.isNull("guard") ? null : new Guard(fields.object("guard"));
    }
  }

  /** A folder of classes that take the place of their namesakes. */
  public static final class Swapped {
    public final String dir;
    public final boolean areProbes;

    Swapped(Fields fields) {
      dir = fields.string("dir");
      areProbes = fields.bool("areProbes");
    }
  }

  /** What rows may do, and for how long. */
  public static final class Guard {
    public final List<String> project;
    public final String buildDir;

    /** The folders on the class path, which a clean build fills again. */
    public final List<String> compiled;

    public final boolean allowNetwork;
    public final long patienceMillis;

    Guard(Fields fields) {
      project = fields.strings("project");
      buildDir = fields.string("buildDir");
      compiled = fields.strings("compiled");
      allowNetwork = fields.bool("allowNetwork");
      patienceMillis = fields.longInteger("patienceMillis");
    }
  }
}
