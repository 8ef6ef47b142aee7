package dev.proze.runner.framework;

import dev.proze.runner.protocol.Status;
import org.junit.platform.engine.TestExecutionResult;
import org.junit.platform.engine.TestSource;
import org.junit.platform.engine.support.descriptor.ClassSource;
import org.junit.platform.engine.support.descriptor.MethodSource;
import org.junit.platform.launcher.TestExecutionListener;
import org.junit.platform.launcher.TestIdentifier;
import org.junit.platform.launcher.TestPlan;

/** Relays the JUnit Platform's events for whole classes. */
final class JupiterListener implements TestExecutionListener {
  private final Reporter reporter;
  private TestPlan plan;
  private volatile boolean startedAClass;
  private volatile Throwable engineFailure;

  JupiterListener(Reporter reporter) {
    this.reporter = reporter;
  }

  static Result result(TestExecutionResult reported) {
    Status status = Status.FAILED;
    if (reported.getStatus() == TestExecutionResult.Status.SUCCESSFUL) {
      status = Status.PASSED;
    } else if (reported.getStatus() == TestExecutionResult.Status.ABORTED) {
      status = Status.SKIPPED;
    }
    return Result.of(status, reported.getThrowable().orElse(null));
  }

  boolean startedAClass() {
    return startedAClass;
  }

  Throwable engineFailure() {
    return engineFailure;
  }

  @Override
  public void testPlanExecutionStarted(TestPlan started) {
    plan = started;
  }

  @Override
  public void executionStarted(TestIdentifier identifier) {
    TestSource source = source(identifier);
    if (source instanceof ClassSource) {
      startedAClass = true;
      reporter.classStarted(((ClassSource) source).getClassName());
    } else if (source != null && identifier.isTest()) {
      MethodSource method = (MethodSource) source;
      boolean hasRow = identifier.getUniqueId().contains("[test-template-invocation:");
      reporter.testStarted(method.getClassName(), method.getMethodName(), hasRow);
    }
  }

  @Override
  public void executionSkipped(TestIdentifier identifier, String reason) {
    report(identifier, Result.of(Status.SKIPPED, null));
  }

  @Override
  public void executionFinished(TestIdentifier identifier, TestExecutionResult reported) {
    Result result = result(reported);
    if (identifier.isTest() || result.status() != Status.PASSED) {
      report(identifier, result);
    }
  }

  private void report(TestIdentifier identifier, Result result) {
    TestSource source = source(identifier);
    if (source instanceof MethodSource) {
      MethodSource method = (MethodSource) source;
      reporter.testFinished(method.getClassName(), method.getMethodName(), result);
    } else if (source != null) {
      reporter.classFinished(((ClassSource) source).getClassName(), result);
    } else if (result.status() == Status.FAILED) {
      engineFailure = result.thrown();
    }
  }

  /** The nearest method or class. A dynamic test may name a file or nothing. */
  private TestSource source(TestIdentifier identifier) {
    TestSource source = identifier.getSource().orElse(null);
    if (source instanceof MethodSource || source instanceof ClassSource) {
      return source;
    }
    return plan.getParent(identifier).map(this::source).orElse(null);
  }
}
