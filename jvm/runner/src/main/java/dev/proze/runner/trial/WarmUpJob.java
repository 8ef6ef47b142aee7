package dev.proze.runner.trial;

import com.eclipsesource.json.Json;
import dev.proze.runner.Unavailable;
import dev.proze.runner.framework.Result;
import dev.proze.runner.guard.Effects;
import dev.proze.runner.guard.Guard;
import dev.proze.runner.watch.Watchdog;

/** Loads Jupiter, by far the slowest framework to start, while the probes are still compiling. */
public final class WarmUpJob extends TrialJob {
  private int remaining = 1;

  public WarmUpJob() {
    super(
        Json.object()
            .add("id", -1)
            .add(
                "class",
                Json.object()
                    .add("name", "dev.proze.runner.framework.WarmUp")
                    .add("framework", "jupiter"))
            .add("method", "nothing")
            .add("descriptor", "()V")
            .add("assertions", 0)
            .add("slots", 0));
  }

  @Override
  public void run() {
    Guard.learn(new Effects(), new Effects());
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
