package dev.proze.runner.trial;

import com.eclipsesource.json.Json;
import com.eclipsesource.json.JsonArray;
import com.eclipsesource.json.JsonObject;
import com.eclipsesource.json.JsonValue;
import dev.proze.runner.framework.Result;
import dev.proze.runner.framework.Status;
import dev.proze.runner.watch.Abort;

/** Writes a finished trial as the engine's {@code Outcome}. */
final class Outcomes {
  private static final int MOST_MESSAGE_CHARS = 1000;
  private static final int MOST_FRAMES = 64;

  private Outcomes() {}

  static JsonObject of(Trial trial, Result result, String testMethod) {
    Abort abort = trial.attempt.aborted();
    JsonObject outcome =
        Json.object()
            .add("end", abort == null ? end(result.status()) : abort.end())
            .add("marks", new String(trial.marks));
    if (trial.stray != null) {
      outcome.add("thrown", trial.stray.getClass().getName());
    }
    if (trial.setup.explains) {
      JsonArray rejections = Json.array();
      trial.rejections.forEach(
          (assertion, thrown) -> rejections.add(Json.array().add(assertion).add(message(thrown))));
      Throwable cause = abort == null ? trial.stray : abort;
      outcome.add(
          "explanation",
          Json.object()
              .add("cause", cause == null ? Json.NULL : thrown(cause, testMethod))
              .add("rejections", rejections));
    }
    return outcome;
  }

  private static JsonValue end(Status status) {
    return Json.value(
        status == Status.PASSED ? "Normal" : status == Status.FAILED ? "Failed" : "Skipped");
  }

  private static JsonObject thrown(Throwable thrown, String testMethod) {
    JsonArray frames = Json.array();
    for (StackTraceElement frame : thrown.getStackTrace()) {
      if (frames.isEmpty() && frame.getClassName().matches("dev\\.proze\\.(runner|hook)\\..*")) {
        continue;
      }
      frames.add(
          Json.object()
              .add("class", frame.getClassName())
              .add("method", frame.getMethodName())
              .add("line", frame.getLineNumber()));
      if (frames.size() == MOST_FRAMES || frame.getMethodName().equals(testMethod)) {
        break;
      }
    }
    return Json.object()
        .add("class", thrown instanceof Abort ? "" : thrown.getClass().getName())
        .add("message", message(thrown))
        .add("frames", frames);
  }

  private static String message(Throwable thrown) {
    try {
      String message = thrown.getMessage();
      return message == null
          ? ""
          : message.substring(0, Math.min(message.length(), MOST_MESSAGE_CHARS));
    } catch (RuntimeException brokenGetMessage) {
      return "";
    }
  }
}
