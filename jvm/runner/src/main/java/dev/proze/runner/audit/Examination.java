package dev.proze.runner.audit;

import dev.proze.runner.Channel;
import dev.proze.runner.Exit;
import dev.proze.runner.framework.Drivers;
import dev.proze.runner.framework.Reporter;
import dev.proze.runner.framework.Result;
import dev.proze.runner.protocol.AuditedTest;
import dev.proze.runner.protocol.Framework;
import dev.proze.runner.protocol.Reply;
import dev.proze.runner.protocol.Status;
import dev.proze.runner.trial.Rejections;
import dev.proze.runner.watch.Abort;
import dev.proze.runner.watch.Attempt;
import dev.proze.runner.watch.Watchdog;
import java.util.Collections;
import java.util.Comparator;
import java.util.concurrent.TimeUnit;

/**
 * Runs one test on its first row: as it is, then on a row that it rejected, then with one result
 * after another changed, until an assertion fails it.
 */
final class Examination implements Reporter {
  private static final int FIRST_EXECUTIONS = 3;
  private static final int LATER_EXECUTIONS = 12;
  private static final int MOST_CAUSES = 10;

  private final AuditedTest test;
  private final Sabotage sabotage;
  private Attempt attempt;
  private int executions;
  private boolean hasPassed;
  private boolean hasFailed;

  /** Why it does not pass as it is, or null. */
  private String fault;

  Examination(AuditedTest test) {
    this.test = test;
    sabotage = new Sabotage(test);
  }

  void run(ClassLoader loader) {
    Sabotage.current = sabotage;
    int before = -1;
    while (executions > before && fault == null && !sabotage.isOver) {
      before = executions;
      sabotage.copiesOfRow = before == 0 ? FIRST_EXECUTIONS : LATER_EXECUTIONS;
      launch(loader);
    }
    Sabotage.current = null;
    boolean passes = hasPassed && fault == null;
    Channel.send(
        passes
            ? Reply.audited(hasFailed)
            : Reply.failsByItself(fault == null ? "it did not run" : fault));
  }

  private void launch(ClassLoader loader) {
    String name = test.generated.type.name;
    begin(Watchdog.patienceNanos());
    try {
      Class<?> type = Class.forName(name, false, loader);
      Drivers.of(test.generated.type.framework).runClasses(Collections.singletonList(type), this);
    } catch (Throwable thrown) {
      classFinished(name, Result.of(Status.FAILED, thrown));
    }
  }

  /** TestNG runs what the test depends on. Its other tests get no rows. */
  @Override
  public boolean selects(String className, String method) {
    return test.generated.type.framework == Framework.TESTNG || method.equals(test.method);
  }

  @Override
  public void classStarted(String className) {}

  @Override
  public synchronized void testStarted(String className, String method, boolean hasRow) {
    Abort inSetUp = attempt.aborted();
    begin(TimeUnit.MICROSECONDS.toNanos(test.generated.limitMicros));
    attempt.abort(inSetUp);
  }

  @Override
  public synchronized void testFinished(String className, String method, Result result) {
    if (!method.equals(test.method)) {
      return;
    }
    Attempt finished = attempt;
    begin(Watchdog.patienceNanos());
    finished.inspect(result.thrown());
    Abort abort = finished.aborted();
    if (executions++ > 0) {
      hasFailed |= !sabotage.isOver && abort == null && isRejection(result);
    } else if (abort == null && result.status() == Status.PASSED) {
      hasPassed = true;
      Channel.send(Reply.passed());
    } else {
      fault = abort == null ? result.reason() : abort.reason();
    }
    sabotage.advance(hasFailed || fault != null);
    if (abort != null && !finished.cleanUp()) {
      Channel.send(Reply.aborted(abort.reason()));
      Exit.retire();
    }
  }

  /** Once results have been changed, a class may well fail as a whole. */
  @Override
  public synchronized void classFinished(String className, Result result) {
    if (executions == 0 && result.status() == Status.FAILED) {
      fault = attempt.aborted() == null ? result.reason() : attempt.aborted().reason();
    }
  }

  @Override
  public boolean followsBuild() {
    return false;
  }

  @Override
  public Comparator<String> methodOrder() {
    return null;
  }

  private void begin(long limitNanos) {
    attempt =
        Attempt.begin(limitNanos, () -> Channel.send(Reply.aborted(attempt.aborted().reason())));
  }

  /** Another exception would also end a test whose assertions never fail it. */
  private static boolean isRejection(Result result) {
    Throwable cause = result.status() == Status.FAILED ? result.thrown() : null;
    for (int depth = 0; cause != null && depth < MOST_CAUSES; depth++, cause = cause.getCause()) {
      if (Rejections.isRejection(cause)) {
        return true;
      }
    }
    return false;
  }
}
