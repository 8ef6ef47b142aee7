package dev.proze.runner.suite;

import dev.proze.runner.Channel;
import dev.proze.runner.Exit;
import dev.proze.runner.Unavailable;
import dev.proze.runner.coverage.Coverage;
import dev.proze.runner.framework.Driver;
import dev.proze.runner.framework.Drivers;
import dev.proze.runner.framework.Reporter;
import dev.proze.runner.framework.Result;
import dev.proze.runner.protocol.Execution;
import dev.proze.runner.protocol.Framework;
import dev.proze.runner.protocol.Job;
import dev.proze.runner.protocol.Reply;
import dev.proze.runner.protocol.Status;
import dev.proze.runner.protocol.TestClass;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Runs test classes as the build would: no probe, no guard, no time limit. */
public final class SuiteJob implements Reporter {
  private final Map<Framework, List<String>> classesByFramework = new LinkedHashMap<>();
  private final Set<List<String>> excluded;
  private final boolean listOnly;
  private final Reaches reaches = Coverage.isOn() ? new Reaches() : null;

  /** The job's classes that have not started yet. */
  private final Set<String> waiting = new HashSet<>();

  private String runningClass;

  public SuiteJob(Job.Suite job) {
    excluded = new HashSet<>(job.excluded);
    listOnly = job.listOnly;
    for (TestClass type : job.classes) {
      waiting.add(type.name);
      classesByFramework
          .computeIfAbsent(type.framework, framework -> new ArrayList<>())
          .add(type.name);
    }
  }

  public void run() {
    classesByFramework.forEach(this::runFramework);
    reportCoverage();
    Exit.allowShutdownHooks();
  }

  private void runFramework(Framework framework, List<String> names) {
    List<Class<?>> classes = new ArrayList<>();
    for (String name : names) {
      try {
        classes.add(Drivers.load(name));
      } catch (ClassNotFoundException | LinkageError unloadable) {
        classFinished(name, Result.of(Status.FAILED, unloadable));
      }
    }
    Driver driver;
    try {
      driver = Drivers.of(framework);
    } catch (Unavailable missing) {
      names.forEach(name -> report(name, "", Status.FAILED, missing.getMessage()));
      return;
    }
    try {
      driver.runClasses(classes, this);
    } catch (Throwable thrown) {
      // The engine charges the running class, and gives the others to a new JVM.
      Channel.send(Reply.aborted(thrown.getClass().getName()));
      Exit.retire();
    }
  }

  @Override
  public synchronized void classStarted(String className) {
    if (!className.equals(runningClass)) {
      runningClass = className;
      if (waiting.remove(className)) {
        reportCoverage();
        beginCapture(className);
      }
      Channel.send(Reply.classStarted(className));
    }
  }

  /** Of the class that has run since the last call. */
  private void reportCoverage() {
    if (reaches != null) {
      Set<String> entered = Coverage.entered();
      Coverage.report();
      Channel.queue(Reply.entered(entered));
      Channel.queue(reaches.finishClass(entered));
      Coverage.resetBranches();
    }
  }

  /** The agent then records every row of this class, even one that an earlier class gave. */
  private static void beginCapture(String className) {
    try {
      Class.forName("java.lang.ProzeHook")
          .getMethod("beginTestClass", String.class)
          .invoke(null, className);
    } catch (ReflectiveOperationException noAgent) {
      // This run only measures or lists.
    }
  }

  @Override
  public void testStarted(String className, String method, boolean hasRow) {
    // The engine then knows which test ended the JVM, and runs the rest of its class.
    Channel.send(
        Reply.started(new Execution(className, String.valueOf(method), null, Status.FAILED, "")));
    if (reaches != null) {
      reaches.start();
    }
  }

  @Override
  public synchronized void testFinished(String className, String method, Result result) {
    if (reaches != null) {
      Channel.queue(reaches.finish());
    }
    report(className, method, result.status(), result.reason());
  }

  @Override
  public void classFinished(String className, Result result) {
    report(className, "", result.status(), result.reason());
  }

  @Override
  public boolean followsBuild() {
    return true;
  }

  @Override
  public boolean selects(String className, String method) {
    boolean runs = !excluded.contains(Arrays.asList(className, method));
    if (runs && listOnly) {
      report(className, method, Status.PASSED, "");
    }
    return runs && !listOnly;
  }

  @Override
  public boolean listsOnly() {
    return listOnly;
  }

  @Override
  public Comparator<String> methodOrder() {
    return null;
  }

  private static void report(String className, String method, Status status, String reason) {
    Channel.send(Reply.result(className, String.valueOf(method), status, reason));
  }
}
