package dev.proze.runner.framework;

import dev.proze.runner.protocol.Status;
import dev.proze.runner.protocol.TestFilter;
import java.lang.annotation.Annotation;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Predicate;
import org.junit.runner.Description;
import org.junit.runner.Request;
import org.junit.runner.Runner;
import org.junit.runner.manipulation.Filter;
import org.junit.runner.manipulation.Filterable;
import org.junit.runner.manipulation.NoTestsRemainException;
import org.junit.runner.manipulation.Sortable;
import org.junit.runner.manipulation.Sorter;
import org.junit.runner.notification.Failure;
import org.junit.runner.notification.RunListener;
import org.junit.runner.notification.RunNotifier;

/** Runs each class with its own runner. Uses only what JUnit 4.0 has, unless it checks first. */
final class JUnit4Driver implements Driver {
  private final TestFilter testFilter;
  private final boolean hasSchedulers = Drivers.exists("org.junit.runners.model.RunnerScheduler");

  JUnit4Driver(TestFilter testFilter) {
    this.testFilter = testFilter;
  }

  @Override
  public void runClasses(List<Class<?>> classes, Reporter reporter) {
    for (Class<?> type : classes) {
      reporter.classStarted(type.getName());
      Runner runner = Request.aClass(type).getRunner();
      if (reporter.followsBuild()
          && testFilter.usesGroups()
          && !keep(runner, new Categories(testFilter)::select)) {
        continue;
      }
      Predicate<Description> isSelected =
          test -> reporter.selects(className(test), methodName(test));
      // Some runners act otherwise once they are filtered at all.
      boolean isWhole = countRefused(runner.getDescription(), isSelected) == 0;
      if (reporter.listsOnly() || !isWhole && !keep(runner, isSelected)) {
        continue;
      }
      if (reporter.methodOrder() != null && runner instanceof Sortable && !fixesOrder(type)) {
        Comparator<String> order = reporter.methodOrder();
        ((Sortable) runner).sort(new Sorter((a, b) -> order.compare(methodName(a), methodName(b))));
      }
      run(runner, new ClassListener(type.getName(), reporter));
    }
  }

  @Override
  public void repeat(TestMethod test, Series series) throws IllegalAccessException {
    Runner runner = Request.aClass(test.type).getRunner();
    if (!keep(runner, description -> methodName(description).equals(test.name))) {
      return;
    }
    if (!hasSchedulers || !JUnit4Repeater.install(runner, series)) {
      series.begin();
    }
    run(runner, new TrialListener(test.name, series));
  }

  /** A display name is {@code method[row](class)} for a test, and anything for a container. */
  private static String methodName(Description description) {
    String name = description.getDisplayName();
    int end = 0;
    while (end < name.length() && Character.isJavaIdentifierPart(name.charAt(end))) {
      end++;
    }
    return description.isTest() && name.endsWith(")") ? name.substring(0, end) : "";
  }

  static String className(Description description) {
    String name = description.getDisplayName();
    int start = name.lastIndexOf('(') + 1;
    return start > 0 && name.endsWith(")") ? name.substring(start, name.length() - 1) : name;
  }

  private static boolean fixesOrder(Class<?> type) {
    for (Annotation annotation : type.getAnnotations()) {
      if (annotation.annotationType().getName().equals("org.junit.FixMethodOrder")) {
        return true;
      }
    }
    return false;
  }

  private static int countRefused(Description description, Predicate<Description> wanted) {
    if (description.isTest()) {
      return wanted.test(description) ? 0 : 1;
    }
    return description.getChildren().stream().mapToInt(it -> countRefused(it, wanted)).sum();
  }

  /** Filters a runner's tests, and says whether any remain. */
  private static boolean keep(Runner runner, Predicate<Description> wanted) {
    Filter filter =
        new Filter() {
          @Override
          public boolean shouldRun(Description description) {
            return description.isTest()
                ? wanted.test(description)
                : description.getChildren().stream().anyMatch(this::shouldRun);
          }

          @Override
          public String describe() {
            return "the tests that proze runs";
          }
        };
    try {
      if (runner instanceof Filterable) {
        ((Filterable) runner).filter(filter);
      }
      return true;
    } catch (NoTestsRemainException none) {
      return false;
    }
  }

  private static void run(Runner runner, RunListener listener) {
    RunNotifier notifier = new RunNotifier();
    notifier.addListener(listener);
    runner.run(notifier);
  }

  private abstract static class Listener extends RunListener {
    abstract void add(Description description, Status status, Throwable thrown);

    @Override
    public void testFailure(Failure failure) {
      add(failure.getDescription(), Status.FAILED, failure.getException());
    }

    @Override
    public void testAssumptionFailure(Failure failure) {
      add(failure.getDescription(), Status.SKIPPED, failure.getException());
    }

    @Override
    public void testIgnored(Description description) {
      add(description, Status.SKIPPED, null);
    }
  }

  private static final class TrialListener extends Listener {
    private final String method;
    private final Series series;

    TrialListener(String method, Series series) {
      this.method = method;
      this.series = series;
    }

    @Override
    void add(Description description, Status status, Throwable thrown) {
      // A runner that ignores filters runs the other tests too.
      String name = methodName(description);
      if (name.equals(method) || name.isEmpty() || name.equals("initializationError")) {
        series.result().add(status, thrown);
      }
    }

    @Override
    public void testFinished(Description description) {
      add(description, Status.PASSED, null);
    }
  }

  private static final class ClassListener extends Listener {
    private final String requested;
    private final Reporter reporter;
    private final Map<Description, Result> running = new ConcurrentHashMap<>();

    ClassListener(String requested, Reporter reporter) {
      this.requested = requested;
      this.reporter = reporter;
    }

    @Override
    public void testStarted(Description test) {
      running.put(test, Result.of(Status.PASSED, null));
      if (isMethod(test)) {
        boolean hasRow = test.getDisplayName().startsWith(methodName(test) + "[");
        reporter.testStarted(className(test), methodName(test), hasRow);
      }
    }

    @Override
    void add(Description description, Status status, Throwable thrown) {
      Result result = running.get(description);
      if (result == null) {
        report(description, Result.of(status, thrown));
      } else {
        result.add(status, thrown);
      }
    }

    @Override
    public void testFinished(Description test) {
      Result result = running.remove(test);
      if (result != null) {
        report(test, result);
      }
    }

    private void report(Description description, Result result) {
      if (isMethod(description)) {
        reporter.testFinished(className(description), methodName(description), result);
      } else {
        String name = className(description);
        reporter.classFinished(
            name.contains(".") && Drivers.exists(name) ? name : requested, result);
      }
    }

    private static boolean isMethod(Description description) {
      String name = methodName(description);
      return !name.isEmpty() && !name.equals("initializationError");
    }
  }
}
