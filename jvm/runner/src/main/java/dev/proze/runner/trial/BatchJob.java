package dev.proze.runner.trial;

import dev.proze.runner.Channel;
import dev.proze.runner.coverage.Coverage;
import dev.proze.runner.elsewhere.Elsewhere;
import dev.proze.runner.framework.Result;
import dev.proze.runner.guard.EffectLog;
import dev.proze.runner.guard.Guard;
import dev.proze.runner.guard.Leftovers;
import dev.proze.runner.meter.Lines;
import dev.proze.runner.meter.Operands;
import dev.proze.runner.mutation.Swap;
import dev.proze.runner.protocol.BatchSetup;
import dev.proze.runner.protocol.BatchTrial;
import dev.proze.runner.protocol.Job;
import dev.proze.runner.protocol.Reply;
import dev.proze.runner.protocol.Script;
import dev.proze.runner.watch.Attempt;
import dev.proze.runner.watch.Watchdog;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;

/**
 * Runs a batch of trials. The original runs first, to give the digests that trials are compared
 * with, and again as a canary: at intervals, after each aborted trial, and last.
 */
public final class BatchJob extends TrialJob {
  private final List<BatchTrial> trials;
  private final int canaryInterval;
  private final long trialLimitNanos;
  private final Job.Batch job;
  private final EffectLog permitted;
  private final EffectLog learned = new EffectLog();
  private long[] reference;
  private int position;
  private int sinceCanary;
  private boolean canaryIsDue = true;

  public BatchJob(Job.Batch job) {
    super(job.test);
    trials = job.trials;
    canaryInterval = job.canaryInterval;
    trialLimitNanos = TimeUnit.MICROSECONDS.toNanos(job.limitMicros);
    this.job = job;
    permitted = new EffectLog(job.permitted);
  }

  @Override
  public void run() {
    if (Swap.isActive() || test.isHost()) {
      Guard.enforce(permitted);
    } else {
      Guard.learn(learned, permitted);
    }
    super.run();
  }

  @Override
  public boolean isBaseline() {
    return false;
  }

  @Override
  public int remaining() {
    int rows = trials.size() - position;
    int unconfirmed = rows + (canaryIsDue ? 0 : sinceCanary);
    return (canaryIsDue ? 1 : 0) + rows + (unconfirmed + canaryInterval - 1) / canaryInterval;
  }

  @Override
  Trial next() {
    Elsewhere.beginTrial(reference == null);
    if (canaryIsDue) {
      canaryIsDue = false;
      sinceCanary = 0;
      Guard.leftovers().begin(reference == null ? Leftovers.Mode.LEARN : Leftovers.Mode.OFF);
      return Trial.original(test);
    }
    BatchTrial planned = trials.get(position++);
    Trial trial = new Trial(test, planned.setup, planned.row);
    canaryIsDue = ++sinceCanary == canaryInterval || position == trials.size();
    Guard.setRow(trial.row);
    Guard.leftovers().begin(planned.setup.isWhole() ? Leftovers.Mode.OFF : Leftovers.Mode.CUT);
    if (job.measures) {
      Coverage.reset();
    }
    Operands.note(planned.setup.notesOperands);
    return trial;
  }

  @Override
  List<Script> scripts() {
    return reference == null
        ? trials.stream().map(planned -> planned.setup.script).collect(Collectors.toList())
        : Collections.emptyList();
  }

  @Override
  long limitNanos() {
    return reference == null ? Watchdog.patienceNanos() : trialLimitNanos;
  }

  @Override
  void limit(Trial begun) {
    if (begun.setup.isBrief) {
      begun.attempt.limit(job.briefSteps, job.briefBytes);
    } else if (reference != null || Swap.isActive()) {
      begun.attempt.limit(job.limitSteps, Attempt.UNLIMITED);
    }
  }

  @Override
  void report(Trial trial, Result result) {
    Guard.leftovers().begin(Leftovers.Mode.OFF);
    if (trial.setup == BatchSetup.ORIGINAL) {
      reportOriginal(trial, result);
      return;
    }
    boolean aborted = trial.attempt.aborted() != null;
    for (int assertion = 0; assertion < test.assertions && !aborted; assertion++) {
      if (trial.marks[assertion] == Trial.HELD
          && trial.digests[assertion] != reference[assertion]) {
        trial.marks[assertion] = Trial.VARIED;
      }
    }
    canaryIsDue |= aborted;
    // The search steers by lines alone.
    if (job.measures && trial.observer == null) {
      Coverage.report();
    }
    if (job.measures) {
      Channel.queue(Reply.lines(Lines.drain()));
    }
    Channel.queue(Reply.trial(Outcomes.of(trial, result, test.method)));
    if (canaryInterval == 1) {
      // The engine has to learn whether the trial or its canary killed the JVM.
      Channel.send(Reply.alive());
    }
  }

  private void reportOriginal(Trial trial, Result result) {
    if (reference == null) {
      reference = trial.digests;
      permitted.addAll(learned);
      Guard.enforce(permitted);
    }
    List<Integer> noisy = new ArrayList<>();
    for (int assertion = 0; assertion < test.assertions; assertion++) {
      if (trial.digests[assertion] != reference[assertion]) {
        noisy.add(assertion);
      }
    }
    Channel.send(Reply.original(Outcomes.of(trial, result, test.method), noisy));
  }
}
