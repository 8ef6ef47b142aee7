package dev.proze.runner.suite;

import dev.proze.runner.Channel;
import dev.proze.runner.Exit;
import dev.proze.runner.framework.Driver;
import dev.proze.runner.framework.Drivers;
import dev.proze.runner.framework.Reporter;
import dev.proze.runner.framework.Result;
import dev.proze.runner.guard.Guard;
import dev.proze.runner.load.ClassSwap;
import dev.proze.runner.protocol.Execution;
import dev.proze.runner.protocol.GeneratedClass;
import dev.proze.runner.protocol.Job;
import dev.proze.runner.protocol.Reply;
import dev.proze.runner.protocol.Status;
import dev.proze.runner.watch.Abort;
import dev.proze.runner.watch.Attempt;
import dev.proze.runner.watch.Watchdog;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.TimeUnit;

/** Runs generated classes as they are written, under the guard. */
public final class VerifyJob implements Reporter {
  /** The other rows of a method that hung will likely hang too, so they wait this much less. */
  private static final int IMPATIENCE = 10;

  private static volatile boolean refusing;

  private final String dir;
  private final List<GeneratedClass> classes;

  /** The executions that ended an earlier JVM, and are not run again. */
  private final Set<String> fatal = new HashSet<>();

  private final Set<String> abortedMethods = new HashSet<>();
  private final Map<String, Integer> positions = new HashMap<>();
  private List<String> methods;
  private long testLimitNanos;
  private Attempt attempt;
  private Execution running;

  public VerifyJob(Job.Verify job) {
    dir = job.dir;
    classes = job.classes;
    Set<String> providers = new HashSet<>();
    for (GeneratedClass generated : classes) {
      providers.addAll(generated.providers);
    }
    for (Execution execution : job.fatal) {
      fatal.add(key(execution));
      abortedMethods.add(methodOf(execution));
    }
    Rows.setOrder(job.order);
    ClassSwap.install(job.dir, new GeneratedRewriter(providers));
  }

  /** Rewritten test methods call this first. */
  public static void enter() {
    if (refusing) {
      throw new AssertionError("this execution ended an earlier JVM");
    }
  }

  public void run() {
    for (GeneratedClass generated : classes) {
      String name = generated.type.name;
      Driver driver = Drivers.of(generated.type.framework);
      Channel.send(Reply.classStarted(name));
      methods = generated.methods;
      positions.clear();
      testLimitNanos = TimeUnit.MICROSECONDS.toNanos(generated.limitMicros);
      Guard.enforce(generated.permitted, dir);
      begin(null);
      try {
        driver.runClasses(Collections.singletonList(Drivers.load(name)), this);
      } catch (Throwable thrown) {
        if (running != null) {
          Channel.send(Reply.aborted(thrown.getClass().getName()));
          Exit.retire();
        }
        classFinished(name, Result.of(Status.FAILED, thrown));
      }
      if (attempt.aborted() != null) {
        classFinished(name, new Result());
      }
    }
    Attempt.rest();
  }

  @Override
  public boolean selects(String className, String method) {
    return methods.isEmpty() || methods.contains(method);
  }

  @Override
  public void classStarted(String className) {}

  @Override
  public synchronized void testStarted(String className, String method, boolean hasRow) {
    Integer row = null;
    if (hasRow) {
      int position = positions.merge(className + "#" + method, 1, Integer::sum) - 1;
      row = Rows.written(className, method, position);
    }
    Execution execution = unfinished(className, method, row);
    Abort inSetUp = attempt.aborted();
    begin(execution);
    attempt.abort(inSetUp);
    Channel.send(Reply.started(execution));
  }

  @Override
  public synchronized void testFinished(String className, String method, Result result) {
    report(running == null ? unfinished(className, method, null) : running, result);
  }

  @Override
  public synchronized void classFinished(String className, Result result) {
    report(unfinished(className, "", null), result);
  }

  @Override
  public boolean followsBuild() {
    return false;
  }

  @Override
  public Comparator<String> methodOrder() {
    return Rows.methodOrder();
  }

  private void begin(Execution execution) {
    running = execution;
    refusing = execution != null && fatal.contains(key(execution));
    attempt =
        Attempt.begin(
            execution == null ? Watchdog.patienceNanos() : limitNanos(execution),
            () -> Channel.send(Reply.aborted(attempt.aborted().reason())));
  }

  private long limitNanos(Execution execution) {
    return testLimitNanos / (abortedMethods.contains(methodOf(execution)) ? IMPATIENCE : 1);
  }

  private void report(Execution execution, Result result) {
    Attempt finished = attempt;
    begin(null);
    finished.inspect(result.thrown());
    Abort abort = finished.aborted();
    if (abort != null) {
      abortedMethods.add(methodOf(execution));
    }
    Status status = abort == null ? result.status() : Status.FAILED;
    String reason = abort == null ? result.reason() : abort.reason();
    if (status == Status.FAILED && !finished.cleanUp()) {
      Channel.send(Reply.aborted(reason));
      Exit.retire();
    }
    Channel.queue(Reply.execution(execution.ended(status, reason)));
  }

  /** Counts as failed, which is what the engine records if the JVM dies. */
  private static Execution unfinished(String className, String method, Integer row) {
    return new Execution(className, method, row, Status.FAILED, "");
  }

  private static String key(Execution execution) {
    return methodOf(execution) + "#" + execution.row;
  }

  private static String methodOf(Execution execution) {
    return execution.className + "#" + execution.method;
  }
}
