package dev.proze.runner.protocol;

import dev.proze.hook.Switch;
import java.io.File;
import java.util.ArrayList;
import java.util.Base64;
import java.util.Collections;
import java.util.List;

/** What the engine asks of a configured JVM. */
public abstract class Job {
  private Job() {}

  public static Job parse(String line) {
    Fields message = Fields.parse(line);
    Job job = read(message.tag(), message.object(message.tag()));
    message.requireAllRead();
    return job;
  }

  private static Job read(String tag, Fields fields) {
    switch (tag) {
      case "warmUp":
        return new WarmUp();
      case "watch":
        return new Watch(fields);
      case "compile":
        return new Compile(fields);
      case "match":
        return new Match(fields);
      case "audit":
        return new Audit(fields);
      case "suite":
        return new Suite(fields);
      case "baseline":
        return new Baseline(fields);
      case "batch":
        return new Batch(fields);
      case "findMutants":
        return new FindMutants(fields);
      case "measure":
        return new Measure();
      case "makeMutants":
        return new MakeMutants(fields);
      case "swap":
        return new Swap(fields);
      case "reload":
        return new Reload(fields);
      case "recycle":
        return new Recycle(fields);
      case "enter":
        return new Enter(fields);
      case "rerun":
        return new Rerun(fields);
      case "verify":
        return new Verify(fields);
      default:
        throw UnreadableMessage.unknown("job", tag);
    }
  }

  /** Whether the engine waits for {@link Reply#done}. */
  public boolean isAwaited() {
    return true;
  }

  /** Loads javac or Jupiter ahead of need. */
  public static final class WarmUp extends Job {
    WarmUp() {}

    @Override
    public boolean isAwaited() {
      return false;
    }
  }

  /** Adds to the watched calls, for probes that load from now on. */
  public static final class Watch extends Job {
    public final List<WatchedCall> calls;

    Watch(Fields fields) {
      calls = WatchedCall.readAll(fields.objects("calls"));
    }

    @Override
    public boolean isAwaited() {
      return false;
    }
  }

  /** Compiles sources into a folder. */
  public static final class Compile extends Job {
    public final List<SourceText> sources;
    public final File outputDir;
    public final int level;
    public final boolean runProcessors;

    /** Null, or the build's further arguments, for its processors, plugins and lints. */
    public final List<String> asBuilt;

    Compile(Fields fields) {
      sources = SourceText.readAll(fields.array("sources"));
      outputDir = new File(fields.string("outputDir"));
      level = fields.integer("level");
      runProcessors = fields.bool("runProcessors");
      asBuilt = fields.has("asBuilt") ? fields.strings("asBuilt") : null;
    }
  }

  /** Says which tests Surefire's patterns choose. */
  public static final class Match extends Job {
    public final List<String> includes;
    public final List<String> excludes;

    /** The class and method of each. An empty method stands for any. */
    public final List<List<String>> tests;

    Match(Fields fields) {
      includes = fields.strings("includes");
      excludes = fields.strings("excludes");
      tests = fields.pairs("tests");
    }
  }

  /** Runs test classes as the build would. */
  public static final class Suite extends Job {
    public final List<TestClass> classes;

    /** The class and method of each test that must not run. */
    public final List<List<String>> excluded;

    /** Whether to run nothing, and report each test that would run as passed. */
    public final boolean listOnly;

    Suite(Fields fields) {
      classes = TestClass.readAll(fields.objects("classes"));
      excluded = fields.pairs("excluded");
      listOnly = fields.bool("listOnly");
    }
  }

  /** Runs a probed test twice as it stands. */
  public static final class Baseline extends Job {
    public final ProbedTest test;

    Baseline(Fields fields) {
      test = new ProbedTest(fields.object("test"));
    }
  }

  /** Runs a probed test on rows. */
  public static final class Batch extends Job {
    public final ProbedTest test;
    public final List<BatchTrial> trials;
    public final int canaryInterval;
    public final long limitMicros;
    public final long limitSteps;

    /** The limits for a setup that is brief. */
    public final long briefSteps;

    public final long briefBytes;

    /** Whether each trial reports its lines, and its branches unless it has looks. */
    public final boolean measures;

    public final Effects permitted;

    Batch(Fields fields) {
      test = new ProbedTest(fields.object("test"));
      List<Instruction> instructions =
          fields.has("instructions")
              ? Instruction.readAll(fields.array("instructions"))
              : Collections.emptyList();
      List<BatchSetup> setups = BatchSetup.readAll(fields.objects("setups"), instructions);
      trials = BatchTrial.readAll(fields.array("trials"), setups);
      canaryInterval = fields.integer("canaryInterval");
      limitMicros = fields.longInteger("limitMicros");
      limitSteps = fields.longInteger("limitSteps");
      briefSteps = fields.longInteger("briefSteps");
      briefBytes = fields.longInteger("briefBytes");
      measures = fields.bool("measures");
      permitted = new Effects(fields.object("permitted"));
    }
  }

  /** Runs each generated test by itself, and then tries to make it fail. */
  public static final class Audit extends Job {
    public final File dir;

    /** That folder and the module's own class path, which an isolated test loads anew. */
    public final List<File> own;

    public final List<File> testDirs;

    /** Files, and folders with a trailing slash, that only an earlier test run made. */
    public final List<String> leftovers;

    public final List<AuditedTest> tests = new ArrayList<>();

    Audit(Fields fields) {
      dir = new File(fields.string("dir"));
      own = fields.files("own");
      testDirs = fields.files("testDirs");
      leftovers = fields.strings("leftovers");
      fields.objects("tests").forEach(test -> tests.add(new AuditedTest(test)));
    }
  }

  /** Lists PIT's mutants of one class. */
  public static final class FindMutants extends Job {
    public final String className;

    FindMutants(Fields fields) {
      className = fields.string("class");
    }
  }

  /** Has PIT write some mutants of one class. */
  public static final class MakeMutants extends Job {
    public final List<MutantId> ids = new ArrayList<>();

    /** That of the first, and the others count on from it. */
    public final int firstNumber;

    MakeMutants(Fields fields) {
      fields.objects("ids").forEach(id -> ids.add(new MutantId(id)));
      firstNumber = fields.integer("firstNumber");
    }
  }

  /** Begins to measure branches and lines, in the loaded classes too. */
  public static final class Measure extends Job {
    Measure() {}
  }

  /** Ends the mutant that is at work, and then starts another. */
  public static final class Swap extends Job {
    /** Null for no mutant. */
    public final String className;

    public final int number;

    /** Whether its class is the real one while the switch is on another number. */
    public final boolean isSwitched;

    /** Null if the JVM has its class already. */
    public final byte[] bytes;

    Swap(Fields fields) {
      Fields mutant = fields.isNull("mutant") ? null : fields.object("mutant");
      className = mutant == null ? null : mutant.string("class");
      number = mutant == null ? Switch.REAL_CODE : mutant.integer("number");
      isSwitched = mutant != null && mutant.bool("isSwitched");
      boolean hasBytes = mutant != null && !mutant.isNull("bytes");
      bytes = hasBytes ? Base64.getDecoder().decode(mutant.string("bytes")) : null;
    }
  }

  /** Has later jobs load the module's own classes anew, and so lose their static state. */
  public static final class Reload extends Job {
    public final List<File> own;

    Reload(Fields fields) {
      own = fields.files("own");
    }
  }

  /** Gives a guarded JVM another role, with these classes loaded anew. */
  public static final class Recycle extends Job {
    public final List<File> own;
    public final Configuration.Swapped swapped;

    Recycle(Fields fields) {
      own = fields.files("own");
      swapped = new Configuration.Swapped(fields.object("swapped"));
    }
  }

  /** Takes a JVM that runs elsewhere to another machine and moment. */
  public static final class Enter extends Job {
    public final int situation;

    Enter(Fields fields) {
      situation = fields.integer("situation");
    }

    @Override
    public boolean isAwaited() {
      return false;
    }
  }

  /** Runs some tests of one class as they are written, under the guard. */
  public static final class Rerun extends Job {
    public final TestClass entry;

    /** The class that the tests report under, or null for any. */
    public final String holder;

    public final List<String> methods;

    public final Effects permitted;

    /** Whether whatever the tests do is their own doing, and so to be learned. */
    public final boolean isTrusted;

    public final long limitMicros;
    public final long limitSteps;
    public final long limitBytes;

    Rerun(Fields fields) {
      entry = new TestClass(fields.object("entry"));
      holder = fields.isNull("holder") ? null : fields.string("holder");
      methods = fields.strings("methods");
      permitted = new Effects(fields.object("permitted"));
      isTrusted = fields.bool("isTrusted");
      limitMicros = fields.longInteger("limitMicros");
      limitSteps = fields.longInteger("limitSteps");
      limitBytes = fields.longInteger("limitBytes");
    }
  }

  /** Runs generated classes under the guard. */
  public static final class Verify extends Job {
    public final String dir;
    public final List<GeneratedClass> classes;
    public final RowOrder order;

    /** The executions that ended an earlier JVM. */
    public final List<Execution> fatal;

    Verify(Fields fields) {
      dir = fields.string("dir");
      classes = GeneratedClass.readAll(fields.objects("classes"));
      order = RowOrder.read(fields.string("order"));
      fatal = Execution.readAll(fields.objects("fatal"));
    }
  }
}
