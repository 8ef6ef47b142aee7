package dev.proze.runner.framework;

import dev.proze.runner.protocol.Status;
import java.lang.annotation.Annotation;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.List;
import junit.framework.AssertionFailedError;
import junit.framework.Test;
import junit.framework.TestCase;
import junit.framework.TestResult;
import junit.framework.TestSuite;

/** Uses only what JUnit 3.8 has. */
final class JUnit3Driver implements Driver {
  /** Null when the project has JUnit 3 alone. */
  private final Driver junit4;

  JUnit3Driver(Driver junit4) {
    this.junit4 = junit4;
  }

  @Override
  public void runClasses(List<Class<?>> classes, Reporter reporter) {
    if (junit4 != null) {
      junit4.runClasses(classes, reporter);
      return;
    }
    for (Class<?> type : classes) {
      reporter.classStarted(type.getName());
      Recorder recorder =
          new Recorder() {
            @Override
            protected void run(TestCase test) {
              String className = test.getClass().getName();
              if (!reporter.selects(className, test.getName())) {
                return;
              }
              reporter.testStarted(className, test.getName(), false);
              reporter.testFinished(className, test.getName(), runOnce(test));
            }
          };
      try {
        Test suite = declaredSuite(type);
        (suite == null ? new TestSuite(type) : suite).run(recorder);
      } catch (ReflectiveOperationException | LinkageError broken) {
        recorder.outsideTests.fail(broken);
      }
      if (recorder.outsideTests.status() == Status.FAILED) {
        reporter.classFinished(type.getName(), recorder.outsideTests);
      }
    }
  }

  @Override
  public void repeat(TestMethod test, Series series) throws Exception {
    for (Annotation annotation : test.type.getAnnotations()) {
      if (annotation.annotationType().getName().equals("org.junit.runner.RunWith")) {
        junit4.repeat(test, series);
        return;
      }
    }
    Repeater repeater = new Repeater(test, series);
    // A suite() method may wrap the test in a set-up that it needs.
    Test suite = declaredSuite(test.type);
    if (suite != null) {
      suite.run(repeater);
    }
    if (repeater.outsideTests.status() == Status.FAILED) {
      series.result().add(repeater.outsideTests);
    } else {
      repeater.runRemaining();
    }
  }

  private static Test declaredSuite(Class<?> type) throws ReflectiveOperationException {
    for (Method method : type.getMethods()) {
      if (method.getName().equals("suite")
          && method.getParameterCount() == 0
          && Modifier.isStatic(method.getModifiers())) {
        return (Test) method.invoke(null);
      }
    }
    return null;
  }

  /** Keeps no failure beyond its test, as a plain {@link TestResult} would. */
  private static class Recorder extends TestResult {
    final Result outsideTests = new Result();
    private Result current = outsideTests;

    final Result runOnce(TestCase test) {
      Result result = Result.of(Status.PASSED, null);
      current = result;
      try {
        super.run(test);
      } catch (ThreadDeath stopped) {
        result.fail(stopped);
      }
      current = outsideTests;
      return result;
    }

    @Override
    public synchronized void addError(Test test, Throwable thrown) {
      current.fail(thrown);
    }

    @Override
    public synchronized void addFailure(Test test, AssertionFailedError thrown) {
      current.fail(thrown);
    }
  }

  private static final class Repeater extends Recorder {
    private final TestMethod test;
    private final Series series;

    Repeater(TestMethod test, Series series) {
      this.test = test;
      this.series = series;
    }

    @Override
    protected void run(TestCase member) {
      if (member.getClass() == test.type && test.name.equals(member.getName())) {
        runRemaining();
      }
    }

    void runRemaining() {
      while (series.remaining() > 0) {
        series.begin();
        series.result().add(runOnce((TestCase) TestSuite.createTest(test.type, test.name)));
        series.end();
      }
    }
  }
}
