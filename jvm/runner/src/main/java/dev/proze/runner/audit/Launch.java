package dev.proze.runner.audit;

import dev.proze.runner.Channel;
import dev.proze.runner.Exit;
import dev.proze.runner.framework.Drivers;
import dev.proze.runner.framework.Reporter;
import dev.proze.runner.framework.Result;
import dev.proze.runner.load.SpringHolders;
import dev.proze.runner.protocol.AuditedTest;
import dev.proze.runner.protocol.Framework;
import dev.proze.runner.protocol.Reply;
import dev.proze.runner.protocol.Status;
import dev.proze.runner.protocol.TestClass;
import dev.proze.runner.watch.Abort;
import dev.proze.runner.watch.Attempt;
import dev.proze.runner.watch.Watchdog;
import java.util.Collections;
import java.util.Comparator;
import java.util.concurrent.TimeUnit;

/** Runs one test of a class through its framework, under a time limit. */
class Launch implements Reporter {
  private final AuditedTest test;
  private final String method;
  private Attempt attempt;

  /** {@code method} is the test itself, or its original. */
  Launch(AuditedTest test, String method) {
    this.test = test;
    this.method = method;
  }

  final void start(TestClass type) {
    begin(Watchdog.patienceNanos());
    SpringHolders.empty();
    try {
      Class<?> loaded =
          Class.forName(type.name, false, Thread.currentThread().getContextClassLoader());
      Drivers.of(type.framework).runClasses(Collections.singletonList(loaded), this);
    } catch (Throwable thrown) {
      classFinished(type.name, Result.of(Status.FAILED, thrown));
    }
  }

  /** Hears of each execution. {@code abort} is null unless one stopped it. */
  void executed(Result result, Abort abort) {}

  void classFailed(String reason) {}

  /** In a generated class, TestNG runs what the test depends on. Its other tests get no rows. */
  @Override
  public final boolean selects(String className, String name) {
    boolean isGenerated =
        className.startsWith(test.generated.type.name) && test.generated.methods.isEmpty();
    return isGenerated && test.generated.type.framework == Framework.TESTNG || name.equals(method);
  }

  @Override
  public final String onlyMethod() {
    return method;
  }

  @Override
  public final void classStarted(String className) {}

  @Override
  public final synchronized void testStarted(String className, String name, boolean hasRow) {
    Abort inSetUp = attempt.aborted();
    begin(TimeUnit.MICROSECONDS.toNanos(test.generated.limitMicros));
    attempt.abort(inSetUp);
  }

  @Override
  public final synchronized void testFinished(String className, String name, Result result) {
    if (!name.equals(method)) {
      return;
    }
    Attempt finished = attempt;
    begin(Watchdog.patienceNanos());
    finished.inspect(result.thrown());
    executed(result, finished.aborted());
    if (finished.aborted() != null && !finished.cleanUp()) {
      Channel.send(Reply.aborted(finished.aborted().reason()));
      Exit.retire();
    }
  }

  @Override
  public final synchronized void classFinished(String className, Result result) {
    if (result.status() == Status.FAILED) {
      classFailed(attempt.aborted() == null ? result.reason() : attempt.aborted().reason());
    }
  }

  @Override
  public final boolean followsBuild() {
    return false;
  }

  @Override
  public final Comparator<String> methodOrder() {
    return null;
  }

  private void begin(long limitNanos) {
    attempt =
        Attempt.begin(limitNanos, () -> Channel.send(Reply.aborted(attempt.aborted().reason())));
  }
}
