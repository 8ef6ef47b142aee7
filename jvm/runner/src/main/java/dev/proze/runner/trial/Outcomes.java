package dev.proze.runner.trial;

import dev.proze.runner.elsewhere.Elsewhere;
import dev.proze.runner.framework.Result;
import dev.proze.runner.meter.Operands;
import dev.proze.runner.protocol.End;
import dev.proze.runner.protocol.Explanation;
import dev.proze.runner.protocol.Observed;
import dev.proze.runner.protocol.Outcome;
import dev.proze.runner.protocol.Thrown;
import dev.proze.runner.watch.Abort;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Sums up a finished trial for the engine. */
final class Outcomes {
  private static final int MOST_MESSAGE_CHARS = 1000;
  private static final int MOST_FRAMES = 64;

  private Outcomes() {}

  static Outcome of(Trial trial, Result result, String testMethod) {
    Abort abort = trial.attempt.aborted();
    Throwable cause = trial.expected == null ? trial.stray : trial.expected;
    Outcome outcome =
        new Outcome(
                abort == null ? End.of(result.status()) : abort.end(),
                new String(trial.marks),
                trial.stray == null ? null : trial.stray.getClass().getName(),
                trial.setup.explains
                    ? explanation(trial, abort == null ? cause : abort, testMethod)
                    : null)
            .thrownIn(trial.script == null ? trial.thrownIn : trial.script.thrownIn)
            .comparing(Operands.drain())
            .reading(Elsewhere.readings());
    if (trial.observer == null && trial.script == null) {
      return outcome;
    }
    Observed message = cause == null ? Observed.MISSED : Observed.of(message(cause));
    return trial.script == null
        ? outcome.observing(trial.observer.seen(), cause, message)
        : outcome.observing(trial.script.seen, cause, message).leaving(trial.script.aftermath);
  }

  private static Explanation explanation(Trial trial, Throwable cause, String testMethod) {
    Map<Integer, String> rejections = new HashMap<>();
    trial.rejections.forEach((assertion, thrown) -> rejections.put(assertion, message(thrown)));
    return new Explanation(cause == null ? null : thrown(cause, testMethod), rejections);
  }

  private static Thrown thrown(Throwable thrown, String testMethod) {
    List<StackTraceElement> frames = new ArrayList<>();
    for (StackTraceElement frame : thrown.getStackTrace()) {
      if (frames.isEmpty() && frame.getClassName().matches("dev\\.proze\\.(runner|hook)\\..*")) {
        continue;
      }
      frames.add(frame);
      if (frames.size() == MOST_FRAMES || frame.getMethodName().equals(testMethod)) {
        break;
      }
    }
    return new Thrown(
        thrown instanceof Abort ? "" : thrown.getClass().getName(), message(thrown), frames);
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
