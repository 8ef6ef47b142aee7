package dev.proze.runner.framework;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.testng.IInvokedMethod;
import org.testng.ITestContext;
import org.testng.ITestNGMethod;
import org.testng.ITestResult;
import org.testng.annotations.Test;

/** Raises a test's invocation count, and makes each invocation with its set-up one trial. */
final class TestNgRepeater extends TestNgInvocations {
  private final TestMethod test;
  private final Series series;
  private final int mostInvocations;
  private final Set<String> dependenciesToRun = new HashSet<>();

  /** A status is final only once all listeners have seen it, so they are read late. */
  private final List<ITestResult> unread = new ArrayList<>();

  private boolean repeats;
  private boolean inTrial;
  private boolean ranTest;
  private boolean broke;

  TestNgRepeater(TestMethod test, Series series, int mostInvocations) {
    this.test = test;
    this.series = series;
    this.mostInvocations = mostInvocations;
  }

  static boolean hasTable(TestMethod test) {
    Test annotation = test.method.getAnnotation(Test.class);
    return annotation != null && !annotation.dataProvider().isEmpty();
  }

  /** Whether a set-up or teardown failed, after which TestNG runs the test no more. */
  boolean broke() {
    return broke;
  }

  @Override
  public void onStart(ITestContext context) {
    List<ITestNGMethod> instances = new ArrayList<>();
    for (ITestNGMethod method : context.getAllTestMethods()) {
      if (isTest(method)) {
        instances.add(method);
      } else {
        dependenciesToRun.add(method.getMethodName());
      }
    }
    repeats =
        instances.size() == 1 && instances.get(0).getInvocationCount() == 1 && !hasTable(test);
    if (repeats) {
      instances.get(0).setInvocationCount(Math.min(series.remaining(), mostInvocations));
    } else {
      series.begin();
    }
  }

  @Override
  synchronized void started(IInvokedMethod invoked, ITestResult result) {
    ITestNGMethod method = invoked.getTestMethod();
    if (method.isAfterMethodConfiguration()) {
      return;
    }
    flush();
    if (!repeats || broke) {
      return;
    }
    if (ranTest) {
      series.end();
      inTrial = false;
      ranTest = false;
    }
    boolean setsUp = method.isBeforeMethodConfiguration() && dependenciesToRun.isEmpty();
    if (!inTrial && (setsUp || isTest(method)) && series.remaining() > 0) {
      series.begin();
      inTrial = true;
    }
    ranTest = inTrial && isTest(method);
  }

  @Override
  synchronized void ended(IInvokedMethod invoked, ITestResult result) {
    if (invoked.isTestMethod()) {
      dependenciesToRun.remove(invoked.getTestMethod().getMethodName());
    }
    if (broke) {
      return;
    }
    if (isTest(invoked.getTestMethod())) {
      unread.add(result);
    } else if (result.getThrowable() != null && !invoked.isTestMethod()) {
      flush();
      series.result().add(TestNgDriver.result(result));
      broke = true;
    }
  }

  synchronized void flush() {
    for (ITestResult result : unread) {
      series.result().add(TestNgDriver.result(result));
    }
    unread.clear();
  }

  private boolean isTest(ITestNGMethod method) {
    return method.isTest() && method.getMethodName().equals(test.name);
  }
}
