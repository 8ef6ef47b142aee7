package dev.proze.runner;

import dev.proze.runner.audit.AuditJob;
import dev.proze.runner.compile.Compiler;
import dev.proze.runner.coverage.Coverage;
import dev.proze.runner.elsewhere.Elsewhere;
import dev.proze.runner.framework.Drivers;
import dev.proze.runner.guard.Guard;
import dev.proze.runner.load.ClassSwap;
import dev.proze.runner.load.Isolation;
import dev.proze.runner.load.LoaderBridge;
import dev.proze.runner.load.Polling;
import dev.proze.runner.load.ProbeRewriter;
import dev.proze.runner.load.QuietAssertions;
import dev.proze.runner.load.ScriptTests;
import dev.proze.runner.load.SoftChecks;
import dev.proze.runner.load.SpringContexts;
import dev.proze.runner.meter.Meter;
import dev.proze.runner.mutation.Mutator;
import dev.proze.runner.mutation.RerunJob;
import dev.proze.runner.mutation.Swap;
import dev.proze.runner.protocol.Configuration;
import dev.proze.runner.protocol.Job;
import dev.proze.runner.protocol.Reply;
import dev.proze.runner.protocol.UnreadableMessage;
import dev.proze.runner.suite.MatchJob;
import dev.proze.runner.suite.StaticState;
import dev.proze.runner.suite.SuiteJob;
import dev.proze.runner.suite.VerifyJob;
import dev.proze.runner.trial.BaselineJob;
import dev.proze.runner.trial.BatchJob;
import dev.proze.runner.trial.WarmUpJob;
import dev.proze.runner.watch.Watchdog;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.Locale;

/** Configures the JVM as the engine says, and does its jobs one at a time. */
public final class Main {
  private Compiler compiler;
  private Mutator mutator;
  private ProbeRewriter probeRewriter;
  private Swap swap;
  private Isolation isolation;

  private Main() {}

  public static void main(String[] arguments) {
    Channel.open();
    try {
      Main main = new Main();
      main.configure(Channel.receiveConfiguration());
      Channel.send(Reply.ready());
      ClassLoader loader = Thread.currentThread().getContextClassLoader();
      while (true) {
        Job job = Channel.receiveJob();
        Channel.detachStandardStreams();
        Thread.currentThread()
            .setContextClassLoader(main.isolation == null ? loader : main.isolation);
        main.serve(job);
        if (job.isAwaited()) {
          Channel.send(Reply.done());
        }
      }
    } catch (ThreadDeath | OutOfMemoryError causedByATest) {
      Exit.halt();
    } catch (Throwable thrown) {
      StringWriter trace = new StringWriter();
      thrown.printStackTrace(new PrintWriter(trace));
      boolean explained = thrown instanceof Unavailable || thrown instanceof UnreadableMessage;
      Channel.send(Reply.fatal(explained ? thrown.getMessage() : trace.toString()));
    } finally {
      Exit.halt();
    }
  }

  private void configure(Configuration configuration) {
    if (configuration instanceof Configuration.Compiler) {
      compiler = new Compiler((Configuration.Compiler) configuration);
    } else if (configuration instanceof Configuration.Mutator) {
      mutator = new Mutator((Configuration.Mutator) configuration);
    } else if (configuration instanceof Configuration.Tests) {
      prepareForTests((Configuration.Tests) configuration);
    }
  }

  private void prepareForTests(Configuration.Tests tests) {
    System.setProperty("java.class.path", tests.classPath);
    // The JVM has chosen its locale by the time that Surefire sets these.
    Locale.getDefault();
    tests.lateProperties.forEach(pair -> System.setProperty(pair.get(0), pair.get(1)));
    if (Agent.instrumentation() != null) {
      LoaderBridge.install();
    }
    if (tests.elsewhere != null) {
      Elsewhere.install(tests);
    }
    Drivers.configure(tests.filter);
    if (tests.coverage || tests.probesDir != null) {
      Coverage.install(tests.mainDirs);
    }
    if (tests.probesDir != null) {
      Meter.serveTrials();
      QuietAssertions.install();
      SoftChecks.install();
      probeRewriter = new ProbeRewriter();
      ClassSwap.install(tests.probesDir, probeRewriter);
      ScriptTests.install(tests.otherDirs);
    }
    if (tests.guard != null) {
      swap = Swap.install(tests.mainDirs);
      SpringContexts.retryAfterFailures();
      Watchdog.start(tests.guard.patienceMillis);
      Polling.install();
      Guard.install(tests.guard);
    }
    if (Agent.instrumentation() != null) {
      Meter.install(tests.mainDirs, tests.otherDirs);
    }
    if (tests.coverage) {
      Coverage.begin();
    }
    if (tests.coverage && tests.guard == null) {
      StaticState.install(tests.mainDirs, tests.otherDirs);
    }
  }

  private void serve(Job job) throws IOException {
    if (job instanceof Job.Batch) {
      new BatchJob((Job.Batch) job).run();
    } else if (job instanceof Job.Baseline) {
      new BaselineJob((Job.Baseline) job).run();
    } else if (job instanceof Job.Rerun) {
      new RerunJob((Job.Rerun) job).run();
    } else if (job instanceof Job.Swap) {
      swap.run((Job.Swap) job);
    } else if (job instanceof Job.Reload) {
      reload((Job.Reload) job);
    } else if (job instanceof Job.Enter) {
      Elsewhere.enter(((Job.Enter) job).situation);
    } else if (job instanceof Job.FindMutants) {
      mutator.find((Job.FindMutants) job);
    } else if (job instanceof Job.MakeMutants) {
      mutator.make((Job.MakeMutants) job);
    } else if (job instanceof Job.Measure) {
      Coverage.beginLate();
    } else if (job instanceof Job.Watch) {
      probeRewriter.watch(((Job.Watch) job).calls);
    } else if (job instanceof Job.WarmUp) {
      warmUp();
    } else if (job instanceof Job.Compile) {
      Channel.queue(Reply.errors(compiler.compile((Job.Compile) job)));
    } else if (job instanceof Job.Match) {
      Channel.queue(MatchJob.answer((Job.Match) job));
    } else if (job instanceof Job.Audit) {
      new AuditJob((Job.Audit) job).run();
    } else if (job instanceof Job.Suite) {
      new SuiteJob((Job.Suite) job).run();
    } else {
      new VerifyJob((Job.Verify) job).run();
    }
  }

  private void reload(Job.Reload job) throws IOException {
    SpringContexts.closeAll();
    if (isolation != null) {
      isolation.close();
    }
    isolation = new Isolation(job.own);
    Drivers.loadFrom(isolation);
  }

  private void warmUp() throws IOException {
    if (compiler == null) {
      new WarmUpJob().run();
    } else {
      compiler.warmUp();
    }
  }
}
