package dev.proze.runner;

import dev.proze.runner.audit.AuditJob;
import dev.proze.runner.compile.Compiler;
import dev.proze.runner.coverage.Coverage;
import dev.proze.runner.elsewhere.Elsewhere;
import dev.proze.runner.mutation.Mutator;
import dev.proze.runner.mutation.RerunJob;
import dev.proze.runner.protocol.Configuration;
import dev.proze.runner.protocol.Job;
import dev.proze.runner.protocol.Reply;
import dev.proze.runner.protocol.UnreadableMessage;
import dev.proze.runner.suite.MatchJob;
import dev.proze.runner.suite.SuiteJob;
import dev.proze.runner.suite.VerifyJob;
import dev.proze.runner.trial.BaselineJob;
import dev.proze.runner.trial.BatchJob;
import dev.proze.runner.trial.WarmUpJob;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;

/** Configures the JVM as the engine says, and does its jobs one at a time. */
public final class Main {
  private Compiler compiler;
  private Mutator mutator;
  private TestJvm tests;

  private Main() {}

  public static void main(String[] arguments) {
    Channel.open();
    try {
      Main main = new Main();
      main.configure(Channel.receiveConfiguration());
      Channel.send(Reply.ready());
      while (true) {
        Job job = Channel.receiveJob();
        Channel.detachStandardStreams();
        if (main.tests != null) {
          Thread.currentThread().setContextClassLoader(main.tests.loader);
        }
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
      tests = new TestJvm((Configuration.Tests) configuration);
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
      tests.swap.run((Job.Swap) job);
    } else if (job instanceof Job.Reload) {
      tests.reload(((Job.Reload) job).own);
    } else if (job instanceof Job.Recycle) {
      tests.recycle((Job.Recycle) job);
    } else if (job instanceof Job.Enter) {
      Elsewhere.enter(((Job.Enter) job).situation);
    } else if (job instanceof Job.FindMutants) {
      mutator.find((Job.FindMutants) job);
    } else if (job instanceof Job.MakeMutants) {
      mutator.make((Job.MakeMutants) job);
    } else if (job instanceof Job.Measure) {
      Coverage.beginLate();
    } else if (job instanceof Job.Watch) {
      tests.probeRewriter.watch(((Job.Watch) job).calls);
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

  private void warmUp() throws IOException {
    if (compiler == null) {
      new WarmUpJob().run();
    } else {
      compiler.warmUp();
    }
  }
}
