package dev.proze.runner.trial;

import com.eclipsesource.json.Json;
import com.eclipsesource.json.JsonArray;
import com.eclipsesource.json.JsonObject;
import com.eclipsesource.json.JsonValue;
import dev.proze.runner.Channel;
import dev.proze.runner.coverage.Coverage;
import dev.proze.runner.framework.Result;
import dev.proze.runner.guard.Effects;
import dev.proze.runner.guard.Guard;
import dev.proze.runner.watch.Watchdog;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;

/**
 * Runs a batch of trials. The original runs first, to give the digests that trials are compared
 * with, and again as a canary: at intervals, after each aborted trial, and last.
 */
public final class BatchJob extends TrialJob {
  private final List<Setup> setups = new ArrayList<>();

  /** Pairs of a setup's index and a row. */
  private final JsonArray trials;

  private final int canaryInterval;
  private final long trialLimitNanos;
  private final Effects permitted;
  private final Effects learned = new Effects();
  private long[] reference;
  private int position;
  private int sinceCanary;
  private boolean canaryIsDue = true;

  public BatchJob(JsonObject request) {
    super(request.get("test").asObject());
    for (JsonValue setup : request.get("setups").asArray()) {
      setups.add(new Setup(setup.asObject(), test.slots));
    }
    trials = request.get("trials").asArray();
    canaryInterval = request.get("canaryInterval").asInt();
    trialLimitNanos = TimeUnit.MICROSECONDS.toNanos(request.get("limitMicros").asLong());
    permitted = new Effects(request.get("permitted").asObject());
  }

  @Override
  public void run() {
    Guard.learn(learned, permitted);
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
    if (canaryIsDue) {
      canaryIsDue = false;
      sinceCanary = 0;
      return Trial.original(test);
    }
    JsonArray pair = trials.get(position++).asArray();
    Trial trial = new Trial(test, setups.get(pair.get(0).asInt()), pair.get(1).asArray());
    canaryIsDue = ++sinceCanary == canaryInterval || position == trials.size();
    Guard.setRow(trial.row);
    Coverage.reset();
    return trial;
  }

  @Override
  long limitNanos() {
    return reference == null ? Watchdog.patienceNanos() : trialLimitNanos;
  }

  @Override
  void report(Trial trial, Result result) {
    if (trial.setup == Setup.ORIGINAL) {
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
    Coverage.report();
    Channel.queue("trial", Outcomes.of(trial, result, test.method));
    if (canaryInterval == 1) {
      // The engine has to learn whether the trial or its canary killed the JVM.
      Channel.send("alive");
    }
  }

  private void reportOriginal(Trial trial, Result result) {
    if (reference == null) {
      reference = trial.digests;
      permitted.addAll(learned);
      Guard.enforce(permitted);
    }
    JsonArray noisy = Json.array();
    for (int assertion = 0; assertion < test.assertions; assertion++) {
      if (trial.digests[assertion] != reference[assertion]) {
        noisy.add(assertion);
      }
    }
    JsonObject outcome = Outcomes.of(trial, result, test.method);
    Channel.send("original", Json.object().add("outcome", outcome).add("noisy", noisy));
  }
}
