package dev.proze.runner.trial;

import com.eclipsesource.json.Json;
import com.eclipsesource.json.JsonArray;
import com.eclipsesource.json.JsonObject;
import dev.proze.runner.Channel;
import dev.proze.runner.framework.Result;
import dev.proze.runner.guard.Effects;
import dev.proze.runner.guard.Guard;
import dev.proze.runner.watch.Abort;
import dev.proze.runner.watch.Watchdog;

/** Runs a test twice as it stands, and reports its values, its time and its effects. */
public final class BaselineJob extends TrialJob {
  private final Effects[] effects = {new Effects(), new Effects()};
  private int runs;
  private long started;

  public BaselineJob(JsonObject request) {
    super(request.get("test").asObject());
  }

  @Override
  public void run() {
    Guard.learn(effects[0], new Effects());
    super.run();
    Guard.enforce(new Effects());
    Abort abort = abortedOutsideTrials();
    Channel.queue(
        "effects",
        Json.object()
            .add("all", Effects.ofTwoRuns(effects[0], effects[1]).toJson())
            .add("once", effects[0].without(effects[1]).toJson())
            .add("teardown", abort == null ? Json.NULL : abort.end()));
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
    JsonArray values = Json.array();
    for (JsonArray slot : trial.recorded) {
      values.add(slot);
    }
    if (trial.attempt.aborted() != null) {
      runs = effects.length;
    }
    Channel.queue(
        "run",
        Json.object()
            .add("outcome", Outcomes.of(trial, result, test.method))
            .add("values", values)
            .add("micros", micros));
  }
}
