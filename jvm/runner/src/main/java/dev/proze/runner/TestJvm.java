package dev.proze.runner;

import dev.proze.runner.coverage.Coverage;
import dev.proze.runner.elsewhere.Elsewhere;
import dev.proze.runner.framework.Drivers;
import dev.proze.runner.guard.Guard;
import dev.proze.runner.load.ClassSwap;
import dev.proze.runner.load.Defaults;
import dev.proze.runner.load.Isolation;
import dev.proze.runner.load.LoaderBridge;
import dev.proze.runner.load.Polling;
import dev.proze.runner.load.ProbeRewriter;
import dev.proze.runner.load.QuietAssertions;
import dev.proze.runner.load.ScriptTests;
import dev.proze.runner.load.SoftChecks;
import dev.proze.runner.load.SpringContexts;
import dev.proze.runner.load.SpringFilters;
import dev.proze.runner.meter.Meter;
import dev.proze.runner.mutation.Swap;
import dev.proze.runner.protocol.Configuration;
import dev.proze.runner.protocol.Job;
import dev.proze.runner.suite.StaticState;
import dev.proze.runner.watch.Watchdog;
import java.io.File;
import java.io.IOException;
import java.util.List;
import java.util.Locale;

/** Prepares a JVM that runs tests: how classes are rewritten, and which loader has them. */
final class TestJvm {
  final ProbeRewriter probeRewriter = new ProbeRewriter();
  Swap swap;
  ClassLoader loader = Thread.currentThread().getContextClassLoader();

  private final Configuration.Tests tests;

  /** As they were before any test. Null for the build's own suite. */
  private Defaults defaults;

  TestJvm(Configuration.Tests tests) {
    this.tests = tests;
    System.setProperty("java.class.path", tests.classPath);
    // The JVM has chosen its locale by the time that Surefire sets these.
    Locale.getDefault();
    tests.lateProperties.forEach(pair -> System.setProperty(pair.get(0), pair.get(1)));
    if (tests.elsewhere != null) {
      Elsewhere.install(tests);
    }
    Drivers.configure(tests.filter);
    if (Agent.instrumentation() != null) {
      rewriteClasses(tests.swapped);
    }
    if (tests.guard != null) {
      SpringContexts.retryAfterFailures();
      Channel.detachStandardStreams();
      defaults = new Defaults();
      Watchdog.start(tests.guard.patienceMillis);
      Guard.install(tests.guard);
    }
    if (tests.coverage) {
      Coverage.begin();
    }
    if (tests.coverage && tests.guard == null) {
      StaticState.install(tests.mainDirs, tests.otherDirs);
    }
  }

  /** A library's classes load only once, so they are rewritten alike for every role. */
  private void rewriteClasses(Configuration.Swapped swapped) {
    boolean isProbed = swapped != null && swapped.areProbes;
    LoaderBridge.install();
    SpringFilters.install();
    Coverage.install(tests.mainDirs);
    if (swapped != null) {
      QuietAssertions.install();
      SoftChecks.install();
      Polling.install();
      ClassSwap.install(swapped.dir, isProbed ? probeRewriter : unchanged -> {});
      swap = Swap.install(tests.mainDirs);
    }
    if (isProbed) {
      ScriptTests.install(tests.otherDirs);
    }
    Meter.install(tests.mainDirs, tests.otherDirs, isProbed);
  }

  void reload(List<File> own) throws IOException {
    abandonClasses();
    load(own);
  }

  void recycle(Job.Recycle job) throws IOException {
    abandonClasses();
    // Or a test could set again, unseen, what an earlier one has left.
    defaults.restore(defaults.changed());
    Guard.reset();
    Agent.removeTransformers();
    rewriteClasses(job.swapped);
    load(job.own);
  }

  private void abandonClasses() throws IOException {
    SpringContexts.closeAll();
    if (loader instanceof Isolation) {
      ((Isolation) loader).close();
    }
  }

  private void load(List<File> own) throws IOException {
    loader = new Isolation(own);
    Drivers.loadFrom(loader);
  }
}
