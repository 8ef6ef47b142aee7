package dev.proze.runner.trial;

import dev.proze.runner.Exit;
import dev.proze.runner.framework.Driver;
import dev.proze.runner.framework.Drivers;
import dev.proze.runner.framework.Result;
import dev.proze.runner.framework.Series;
import dev.proze.runner.framework.TestMethod;
import dev.proze.runner.load.SpringHolders;
import dev.proze.runner.protocol.ProbedTest;
import dev.proze.runner.protocol.Script;
import dev.proze.runner.protocol.Status;
import dev.proze.runner.script.ScriptRun;
import dev.proze.runner.watch.Abort;
import dev.proze.runner.watch.Attempt;
import dev.proze.runner.watch.Watchdog;
import java.util.Collections;
import java.util.List;

/** Runs a series of trials of one test, in as few launches of its framework as it takes. */
abstract class TrialJob implements Series {
  final ProbedTest test;
  private Trial trial;
  private Result result;
  private Result outsideTrials;
  private Attempt between;
  private int begun;
  private Runnable undoHolders;

  TrialJob(ProbedTest test) {
    this.test = test;
  }

  abstract Trial next();

  abstract long limitNanos();

  /** Sets the limits on its work, if it has any. */
  void limit(Trial begun) {}

  abstract void report(Trial finished, Result result);

  public void run() {
    Driver driver = test.isHost() ? null : Drivers.of(test.type.framework);
    while (remaining() > 0) {
      int before = begun;
      outsideTrials = new Result();
      SpringHolders.empty();
      waitForTrial();
      try {
        if (driver == null) {
          runScript();
        } else {
          driver.repeat(
              new TestMethod(test.type.name, test.method, test.descriptor, test.outer), this);
        }
      } catch (Throwable thrown) {
        result().fail(thrown);
      }
      // A launch that ran nothing is charged to the next trial, so that each one makes progress.
      if (begun == before) {
        begin();
        result = outsideTrials;
      }
      end();
    }
    Attempt.rest();
  }

  /** The original of a host has no script, and prepares for those of the job. */
  private void runScript() {
    begin();
    if (trial.script == null) {
      ScriptRun.prepare(scripts());
    } else {
      trial.script.run(trial.attempt, test.type.name, null);
    }
    result.add(Status.PASSED, null);
  }

  List<Script> scripts() {
    return Collections.emptyList();
  }

  /** What aborted the set-up or teardown since the last trial, or null. */
  final Abort abortedOutsideTrials() {
    return between.aborted();
  }

  @Override
  public boolean isBaseline() {
    return true;
  }

  @Override
  public final void begin() {
    end();
    undoHolders = SpringHolders.undoing();
    synchronized (Attempt.LOCK) {
      begun++;
      result = new Result();
      trial = next();
      trial.attempt = Attempt.begin(limitNanos(), this::reportCurrent);
      limit(trial);
      trial.attempt.abort(between.aborted());
      Trial.setCurrent(trial);
    }
  }

  @Override
  public final Result result() {
    return trial == null ? outsideTrials : result;
  }

  @Override
  public final void end() {
    Attempt attempt;
    synchronized (Attempt.LOCK) {
      if (trial == null) {
        return;
      }
      attempt = trial.attempt;
      reportCurrent();
      waitForTrial();
    }
    undoHolders.run();
    if ((attempt.aborted() != null || result.status() != Status.PASSED) && !attempt.cleanUp()) {
      Exit.retire();
    }
  }

  private void reportCurrent() {
    Trial finished = trial;
    trial = null;
    Trial.setCurrent(null);
    if (finished.script != null && finished.script.thrown != null) {
      result.fail(finished.script.thrown);
    }
    finished.attempt.inspect(result.thrown());
    if (finished.attempt.aborted() == null) {
      finished.finish(result.thrown());
    }
    report(finished, result);
  }

  private void waitForTrial() {
    between = Attempt.begin(Watchdog.patienceNanos(), () -> {});
  }
}
