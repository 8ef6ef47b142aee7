package dev.proze.runner.trial;

import dev.proze.runner.Unavailable;
import dev.proze.runner.framework.Result;
import dev.proze.runner.guard.EffectLog;
import dev.proze.runner.guard.Guard;
import dev.proze.runner.protocol.Framework;
import dev.proze.runner.protocol.ProbedTest;
import dev.proze.runner.protocol.TestClass;
import dev.proze.runner.watch.Watchdog;

/** Loads Jupiter, by far the slowest framework to start, while the probes are still compiling. */
public final class WarmUpJob extends TrialJob {
  private static final TestClass WARM_UP =
      new TestClass("dev.proze.runner.framework.WarmUp", Framework.JUPITER);

  private int remaining = 1;

  public WarmUpJob() {
    super(new ProbedTest(-1, WARM_UP, "nothing", "()V", 0, 0, null));
  }

  @Override
  public void run() {
    Guard.learn(new EffectLog(), new EffectLog());
    try {
      super.run();
    } catch (Unavailable noJupiter) {
      remaining = 0;
    }
  }

  @Override
  public int remaining() {
    return remaining;
  }

  @Override
  Trial next() {
    remaining--;
    return Trial.original(test);
  }

  @Override
  long limitNanos() {
    return Watchdog.patienceNanos();
  }

  @Override
  void report(Trial finished, Result result) {}
}
