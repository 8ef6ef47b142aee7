package dev.proze.runner.framework;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.testng.IInvokedMethod;
import org.testng.ITestNGMethod;
import org.testng.ITestResult;

/** Relays TestNG's events for whole classes. A test is reported once its teardown has run. */
final class TestNgListener extends TestNgInvocations {
  private final Reporter reporter;
  private final Map<Thread, Execution> unreported = new ConcurrentHashMap<>();
  private volatile boolean startedAClass;

  TestNgListener(Reporter reporter) {
    this.reporter = reporter;
  }

  boolean startedAClass() {
    return startedAClass;
  }

  @Override
  void started(IInvokedMethod invoked, ITestResult result) {
    ITestNGMethod method = invoked.getTestMethod();
    if (method.isAfterMethodConfiguration()) {
      return;
    }
    report(Thread.currentThread());
    startedAClass = true;
    // Suite-wide set-up runs for all classes before any test, so it does not start a class.
    if (invoked.isTestMethod() || method.isBeforeClassConfiguration()) {
      reporter.classStarted(className(result));
    }
    if (invoked.isTestMethod()) {
      boolean hasRow = result.getParameters() != null && result.getParameters().length > 0;
      reporter.testStarted(className(result), method.getMethodName(), hasRow);
      unreported.put(Thread.currentThread(), new Execution(result));
    }
  }

  @Override
  void ended(IInvokedMethod invoked, ITestResult result) {
    if (invoked.isTestMethod() || result.getThrowable() == null) {
      return;
    }
    Execution execution = unreported.get(Thread.currentThread());
    if (execution == null) {
      reporter.classFinished(className(result), TestNgDriver.result(result));
    } else {
      execution.result.add(TestNgDriver.result(result));
    }
  }

  @Override
  public void onTestSkipped(ITestResult result) {
    reportIfNeverInvoked(result);
  }

  @Override
  public void onTestFailure(ITestResult result) {
    reportIfNeverInvoked(result);
  }

  void flush() {
    unreported.keySet().forEach(this::report);
  }

  private void reportIfNeverInvoked(ITestResult result) {
    for (Execution execution : unreported.values()) {
      if (execution.test.getMethod().equals(result.getMethod())) {
        return;
      }
    }
    report(Thread.currentThread());
    reporter.testFinished(
        className(result), result.getMethod().getMethodName(), TestNgDriver.result(result));
  }

  private void report(Thread thread) {
    Execution execution = unreported.remove(thread);
    if (execution != null) {
      ITestResult test = execution.test;
      execution.result.add(TestNgDriver.result(test));
      reporter.testFinished(className(test), test.getMethod().getMethodName(), execution.result);
    }
  }

  private static String className(ITestResult result) {
    return result.getTestClass().getRealClass().getName();
  }

  private static final class Execution {
    final ITestResult test;
    final Result result = new Result();

    Execution(ITestResult test) {
      this.test = test;
    }
  }
}
