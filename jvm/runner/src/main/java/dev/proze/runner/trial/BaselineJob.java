package dev.proze.runner.trial;

import dev.proze.runner.Channel;
import dev.proze.runner.framework.Result;
import dev.proze.runner.guard.EffectLog;
import dev.proze.runner.guard.Guard;
import dev.proze.runner.meter.Meter;
import dev.proze.runner.protocol.Effects;
import dev.proze.runner.protocol.Effort;
import dev.proze.runner.protocol.Job;
import dev.proze.runner.protocol.Outcome;
import dev.proze.runner.protocol.Reply;
import dev.proze.runner.watch.Abort;
import dev.proze.runner.watch.Watchdog;

/** Runs a test twice as it stands, and reports its values, its time and its effects. */
public final class BaselineJob extends TrialJob {
  private final EffectLog[] effects = {new EffectLog(), new EffectLog()};
  private int runs;
  private long started;
  private Effort before;

  public BaselineJob(Job.Baseline job) {
    super(job.test);
  }

  @Override
  public void run() {
    Guard.learn(effects[0], new EffectLog());
    super.run();
    Guard.enforce(new EffectLog());
    Abort abort = abortedOutsideTrials();
    Effects all = EffectLog.ofTwoRuns(effects[0], effects[1]).toEffects();
    Effects once = effects[0].without(effects[1]).toEffects();
    Channel.queue(Reply.effects(all, once, abort == null ? null : abort.end()));
  }

  @Override
  public int remaining() {
    return effects.length - runs;
  }

  @Override
  Trial next() {
    Guard.learn(effects[runs++], effects[0]);
    Trial trial = Trial.original(test);
    trial.record(test.slots);
    before = Meter.read();
    started = System.nanoTime();
    return trial;
  }

  @Override
  long limitNanos() {
    return Watchdog.patienceNanos();
  }

  @Override
  void report(Trial trial, Result result) {
    long micros = (System.nanoTime() - started) / 1000;
    Effort effort = Meter.read().since(before);
    if (trial.attempt.aborted() != null) {
      runs = effects.length;
    }
    Outcome outcome = Outcomes.of(trial, result, test.method);
    Channel.queue(Reply.run(outcome, trial.recorded(), micros, effort));
  }
}
