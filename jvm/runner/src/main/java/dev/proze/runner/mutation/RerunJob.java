package dev.proze.runner.mutation;

import dev.proze.hook.Switch;
import dev.proze.runner.Channel;
import dev.proze.runner.Exit;
import dev.proze.runner.framework.Drivers;
import dev.proze.runner.framework.Reporter;
import dev.proze.runner.framework.Result;
import dev.proze.runner.guard.EffectLog;
import dev.proze.runner.guard.Guard;
import dev.proze.runner.protocol.Job;
import dev.proze.runner.protocol.Reply;
import dev.proze.runner.protocol.Status;
import dev.proze.runner.watch.Abort;
import dev.proze.runner.watch.Attempt;
import dev.proze.runner.watch.Watchdog;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentSkipListSet;
import java.util.concurrent.TimeUnit;

/** Runs some tests of one class. Under a mutant they may do only what they did without. */
public final class RerunJob implements Reporter {
  /** By the class that was given to the framework. */
  private static final Map<String, EffectLog> PERMITTED = new HashMap<>();

  private final Job.Rerun job;
  private final Set<String> methods;
  private final EffectLog learned = new EffectLog();
  private Attempt attempt;
  private boolean hasFailed;

  /** The tests that have not run the mutant's changed code. */
  private final Set<String> missing;

  /** Whether a launch of the framework has come to its first test. */
  private boolean hasStarted;

  public RerunJob(Job.Rerun job) {
    this.job = job;
    methods = new HashSet<>(job.methods);
    missing = new ConcurrentSkipListSet<>(job.methods);
  }

  public void run() {
    EffectLog permitted = PERMITTED.computeIfAbsent(job.entry.name, name -> new EffectLog());
    permitted.addAll(new EffectLog(job.permitted));
    Guard.goOffline();
    begin(permitted);
    Switch.hasRunLine = false;
    Switch.hasRunChange = false;
    try {
      Class<?> type = Drivers.load(job.entry.name);
      Drivers.of(job.entry.framework).runClasses(Collections.singletonList(type), this);
    } catch (Throwable thrown) {
      classFinished(job.entry.name, Result.of(Status.FAILED, thrown));
    }
    creditAll();
    Attempt.rest();
    Guard.enforce(new EffectLog());
    permitted.addAll(learned);
    report();
    if ((hasFailed || attempt.aborted() != null) && !attempt.cleanUp()) {
      Exit.retire();
    }
  }

  private void begin(EffectLog permitted) {
    long limitNanos = TimeUnit.MICROSECONDS.toNanos(job.limitMicros);
    if (Swap.isActive()) {
      Guard.enforce(permitted);
      attempt = Attempt.begin(limitNanos, this::report);
      attempt.limit(job.limitSteps, job.limitBytes);
      return;
    }
    if (!job.isTrusted) {
      Guard.suspectAll();
    }
    Guard.learn(learned, permitted);
    attempt = Attempt.begin(limitNanos + Watchdog.patienceNanos(), this::report);
  }

  private void report() {
    Abort abort = attempt.aborted();
    Channel.queue(
        Reply.reran(
            abort == null ? null : abort.end(), learned.toEffects(), missing, Switch.hasRunLine));
  }

  @Override
  public boolean selects(String className, String method) {
    return methods.contains(method) && (job.holder == null || job.holder.equals(className));
  }

  @Override
  public String onlyMethod() {
    return methods.size() == 1 ? job.methods.get(0) : null;
  }

  @Override
  public Collection<String> repeatedMethods() {
    return job.entry.name.equals(job.holder) ? job.methods : Collections.emptyList();
  }

  @Override
  public void classStarted(String className) {}

  @Override
  public synchronized void testStarted(String className, String method, boolean hasRow) {
    if (!hasStarted) {
      creditAll();
    }
    hasStarted = true;
  }

  /** What the class's set-up or teardown runs, it runs for each of its tests. */
  private void creditAll() {
    if (Switch.hasRunChange) {
      missing.clear();
    }
  }

  @Override
  public synchronized void testFinished(String className, String method, Result result) {
    if (Switch.hasRunChange && selects(className, method)) {
      missing.remove(method);
      Switch.hasRunChange = false;
    }
    attempt.inspect(result.thrown());
    hasFailed |= result.status() == Status.FAILED;
    // What fails after an abort says nothing of the code.
    if (attempt.aborted() == null && (method.isEmpty() || selects(className, method))) {
      Channel.queue(Reply.result(className, method, result.status(), ""));
    }
  }

  @Override
  public void classFinished(String className, Result result) {
    testFinished(className, "", result);
  }

  @Override
  public boolean followsBuild() {
    return false;
  }

  @Override
  public Comparator<String> methodOrder() {
    return null;
  }
}
