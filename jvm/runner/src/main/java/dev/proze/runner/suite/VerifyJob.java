package dev.proze.runner.suite;

import com.eclipsesource.json.Json;
import com.eclipsesource.json.JsonArray;
import com.eclipsesource.json.JsonObject;
import com.eclipsesource.json.JsonValue;
import dev.proze.runner.Channel;
import dev.proze.runner.Exit;
import dev.proze.runner.framework.Driver;
import dev.proze.runner.framework.Drivers;
import dev.proze.runner.framework.Reporter;
import dev.proze.runner.framework.Result;
import dev.proze.runner.framework.Status;
import dev.proze.runner.guard.Effects;
import dev.proze.runner.guard.Guard;
import dev.proze.runner.load.ClassSwap;
import dev.proze.runner.watch.Abort;
import dev.proze.runner.watch.Attempt;
import dev.proze.runner.watch.Watchdog;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.TimeUnit;

/** Runs generated classes as they are written, under the guard. */
public final class VerifyJob implements Reporter {
  /** The other rows of a method that hung will likely hang too, so they wait this much less. */
  private static final int IMPATIENCE = 10;

  private static volatile boolean refusing;

  private final JsonArray classes;

  /** The executions that ended an earlier JVM, and are not run again. */
  private final Set<String> fatal = new HashSet<>();

  private final Set<String> abortedMethods = new HashSet<>();
  private final Map<String, Integer> positions = new HashMap<>();
  private long testLimitNanos;
  private Attempt attempt;
  private JsonObject running;

  public VerifyJob(JsonObject request) {
    classes = request.get("classes").asArray();
    Set<String> providers = new HashSet<>();
    for (JsonValue generated : classes) {
      for (JsonValue value : generated.asObject().get("providers").asArray()) {
        JsonArray provider = value.asArray();
        providers.add(provider.get(0).asString() + "#" + provider.get(1).asString());
      }
    }
    for (JsonValue execution : request.get("fatal").asArray()) {
      fatal.add(key(execution.asObject()));
      abortedMethods.add(methodOf(execution.asObject()));
    }
    Rows.setOrder(request.get("order").asString());
    ClassSwap.install(request.get("dir").asString(), new GeneratedRewriter(providers));
  }

  /** Rewritten test methods call this first. */
  public static void enter() {
    if (refusing) {
      throw new AssertionError("this execution ended an earlier JVM");
    }
  }

  public void run() {
    for (JsonValue value : classes) {
      JsonObject type = value.asObject().get("class").asObject();
      String name = type.get("name").asString();
      Driver driver = Drivers.of(type.get("framework").asString());
      Channel.send("class", Json.value(name));
      testLimitNanos = TimeUnit.MICROSECONDS.toNanos(value.asObject().get("limitMicros").asLong());
      Guard.enforce(new Effects(value.asObject().get("permitted").asObject()));
      begin(null);
      try {
        driver.runClasses(Collections.singletonList(Drivers.load(name)), this);
      } catch (Throwable thrown) {
        if (running != null) {
          Channel.send("aborted", Json.value(thrown.getClass().getName()));
          Exit.retire();
        }
        classFinished(name, Result.of(Status.FAILED, thrown));
      }
      if (attempt.aborted() != null) {
        classFinished(name, new Result());
      }
    }
    Attempt.rest();
  }

  @Override
  public void classStarted(String className) {}

  @Override
  public synchronized void testStarted(String className, String method, boolean hasRow) {
    JsonObject execution = execution(className, method);
    if (hasRow) {
      int position = positions.merge(className + "#" + method, 1, Integer::sum) - 1;
      execution.add("row", Rows.written(className, position));
    }
    Abort inSetUp = attempt.aborted();
    begin(execution);
    attempt.abort(inSetUp);
    // What the engine records if the JVM dies now.
    Channel.send("started", execution.add("status", "failed").add("reason", ""));
  }

  @Override
  public synchronized void testFinished(String className, String method, Result result) {
    report(running == null ? execution(className, method) : running, result);
  }

  @Override
  public synchronized void classFinished(String className, Result result) {
    report(execution(className, ""), result);
  }

  @Override
  public boolean followsBuild() {
    return false;
  }

  @Override
  public Comparator<String> methodOrder() {
    return Rows.methodOrder();
  }

  private void begin(JsonObject execution) {
    running = execution;
    refusing = execution != null && fatal.contains(key(execution));
    attempt =
        Attempt.begin(
            execution == null ? Watchdog.patienceNanos() : limitNanos(execution),
            () -> Channel.send("aborted", Json.value(attempt.aborted().reason())));
  }

  private long limitNanos(JsonObject execution) {
    return testLimitNanos / (abortedMethods.contains(methodOf(execution)) ? IMPATIENCE : 1);
  }

  private void report(JsonObject execution, Result result) {
    Attempt finished = attempt;
    begin(null);
    finished.inspect(result.thrown());
    Abort abort = finished.aborted();
    if (abort != null) {
      abortedMethods.add(methodOf(execution));
    }
    Status status = abort == null ? result.status() : Status.FAILED;
    String reason = abort == null ? result.reason() : abort.reason();
    if (status == Status.FAILED && !finished.cleanUp()) {
      Channel.send("aborted", Json.value(reason));
      Exit.retire();
    }
    Channel.queue("execution", execution.set("status", status.toJson()).set("reason", reason));
  }

  private static JsonObject execution(String className, String method) {
    return Json.object().add("class", className).add("method", method);
  }

  private static String key(JsonObject execution) {
    return methodOf(execution) + "#" + execution.get("row");
  }

  private static String methodOf(JsonObject execution) {
    return execution.get("class") + "#" + execution.get("method");
  }
}
