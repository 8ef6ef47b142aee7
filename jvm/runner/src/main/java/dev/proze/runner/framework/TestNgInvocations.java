package dev.proze.runner.framework;

import org.testng.IInvokedMethod;
import org.testng.IInvokedMethodListener;
import org.testng.ITestResult;
import org.testng.TestListenerAdapter;

/** Hears once of each invocation's start and end. TestNG up to 6.8 tells of each twice. */
abstract class TestNgInvocations extends TestListenerAdapter implements IInvokedMethodListener {
  private final ThreadLocal<ITestResult> lastStarted = new ThreadLocal<>();
  private final ThreadLocal<ITestResult> lastEnded = new ThreadLocal<>();

  abstract void started(IInvokedMethod invoked, ITestResult result);

  abstract void ended(IInvokedMethod invoked, ITestResult result);

  @Override
  public final void beforeInvocation(IInvokedMethod invoked, ITestResult result) {
    lastEnded.remove();
    if (lastStarted.get() != result) {
      lastStarted.set(result);
      started(invoked, result);
    }
  }

  @Override
  public final void afterInvocation(IInvokedMethod invoked, ITestResult result) {
    lastStarted.remove();
    if (lastEnded.get() != result) {
      lastEnded.set(result);
      ended(invoked, result);
    }
  }
}
