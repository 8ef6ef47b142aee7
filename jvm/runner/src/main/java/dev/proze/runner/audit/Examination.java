package dev.proze.runner.audit;

import dev.proze.runner.Channel;
import dev.proze.runner.framework.Result;
import dev.proze.runner.load.Defaults;
import dev.proze.runner.protocol.AuditedTest;
import dev.proze.runner.protocol.Reply;
import dev.proze.runner.protocol.Status;
import dev.proze.runner.trial.Rejections;
import dev.proze.runner.watch.Abort;
import java.util.Set;

/**
 * Runs one test on its first row: as it is, then on a row that it rejected, then with one result
 * after another changed, until an assertion fails it.
 */
final class Examination extends Launch {
  private static final int FIRST_EXECUTIONS = 3;
  private static final int LATER_EXECUTIONS = 12;
  private static final int MOST_CAUSES = 10;

  private final AuditedTest test;
  private final Sabotage sabotage;
  private final Defaults before = new Defaults();
  private int executions;
  private boolean hasFailed;

  /** Why it does not pass as it is, or null. */
  private String fault = "it did not run";

  /** What was otherwise after the unchanged execution. */
  private Set<String> changed;

  Examination(AuditedTest test) {
    super(test, test.method);
    this.test = test;
    sabotage = new Sabotage(test);
  }

  Reply run() {
    Sabotage.current = sabotage;
    int earlier = -1;
    while (executions > earlier && !sabotage.isOver) {
      earlier = executions;
      sabotage.copiesOfRow = earlier == 0 ? FIRST_EXECUTIONS : LATER_EXECUTIONS;
      start(test.generated.type);
      if (test.provider == null) {
        sabotage.advance(hasFailed || fault != null);
      }
    }
    if (fault != null) {
      return Reply.failsByItself(fault);
    }
    Set<String> leaked = changed.isEmpty() ? changed : leaked();
    return leaked.isEmpty()
        ? Reply.audited(hasFailed)
        : Reply.leavesChanged(leaked.iterator().next());
  }

  /** Of what changed, that which the test leaves changed each time, and its original does not. */
  private Set<String> leaked() {
    Defaults initialized = new Defaults();
    Sabotage.current = new Sabotage(test);
    Sabotage.current.copiesOfRow = 2;
    before.restore(changed);
    new Launch(test, test.method).start(test.generated.type);
    Set<String> leaked = before.changed();
    leaked.retainAll(changed);
    Sabotage.current = null;
    changed.removeAll(leaked);
    if (!leaked.isEmpty()) {
      before.restore(leaked);
      if (!test.originalMethod.isEmpty()) {
        new Launch(test, test.originalMethod).start(test.original);
      }
      Set<String> ofOriginal = before.changed();
      before.restore(leaked);
      leaked.removeAll(ofOriginal);
    }
    // The rest was set once, as by a library that starts, and may still be needed.
    initialized.restore(changed);
    return leaked;
  }

  /** Without a provider, the executions of one launch are those of the class's own table. */
  @Override
  void executed(Result result, Abort abort) {
    executions++;
    if (sabotage.hasBegun()) {
      hasFailed |= !sabotage.isOver && abort == null && isRejection(result);
    } else if (changed == null && abort == null && result.status() == Status.PASSED) {
      fault = null;
      changed = before.changed();
      Channel.send(Reply.passed());
    } else if (changed == null) {
      fault = abort == null ? result.reason() : abort.reason();
    }
    if (test.provider != null || hasFailed) {
      sabotage.advance(hasFailed || fault != null);
    }
  }

  /** Once results have been changed, a class may well fail as a whole. */
  @Override
  void classFailed(String reason) {
    if (executions == 0) {
      fault = reason;
    }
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
