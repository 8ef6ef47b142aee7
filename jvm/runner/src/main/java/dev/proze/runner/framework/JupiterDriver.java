package dev.proze.runner.framework;

import dev.proze.runner.protocol.Status;
import dev.proze.runner.protocol.TestFilter;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.junit.platform.engine.DiscoverySelector;
import org.junit.platform.engine.FilterResult;
import org.junit.platform.engine.TestExecutionResult;
import org.junit.platform.engine.TestSource;
import org.junit.platform.engine.discovery.DiscoverySelectors;
import org.junit.platform.engine.support.descriptor.MethodSource;
import org.junit.platform.launcher.EngineFilter;
import org.junit.platform.launcher.Launcher;
import org.junit.platform.launcher.LauncherDiscoveryRequest;
import org.junit.platform.launcher.PostDiscoveryFilter;
import org.junit.platform.launcher.TagFilter;
import org.junit.platform.launcher.TestExecutionListener;
import org.junit.platform.launcher.TestIdentifier;
import org.junit.platform.launcher.TestPlan;
import org.junit.platform.launcher.core.LauncherConfig;
import org.junit.platform.launcher.core.LauncherDiscoveryRequestBuilder;
import org.junit.platform.launcher.core.LauncherFactory;

/** Runs tests on the JUnit Platform. Uses only what its 1.0 has, unless it checks first. */
final class JupiterDriver implements Driver {
  static Comparator<String> methodOrder;

  private final TestFilter testFilter;
  private final Map<DiscoverySelector, DiscoverySelector> firstInvocations = new HashMap<>();
  private Launcher launcher;

  JupiterDriver(TestFilter testFilter) {
    this.testFilter = testFilter;
  }

  @Override
  public void runClasses(List<Class<?>> classes, Reporter reporter) {
    Set<String> called = new HashSet<>();
    for (String method : reporter.repeatedMethods()) {
      PlainJupiterTest plain = PlainJupiterTest.named(classes.get(0), method);
      if (plain != null) {
        plain.run(result -> reporter.testFinished(classes.get(0).getName(), method, result));
        called.add(method);
      }
    }
    if (called.isEmpty() || called.size() < reporter.repeatedMethods().size()) {
      launch(classes, reporter, called);
    }
  }

  /** Without the methods that have been called already. */
  private void launch(List<Class<?>> classes, Reporter reporter, Set<String> called) {
    LauncherDiscoveryRequestBuilder request = request(reporter.followsBuild());
    for (Class<?> type : classes) {
      request.selectors(selectors(type, reporter.onlyMethod()));
    }
    // Those frameworks have drivers of their own, and no test may run twice.
    request.filters(EngineFilter.excludeEngines("junit-vintage", "testng"));
    if (reporter.followsBuild() && !testFilter.groups.isEmpty()) {
      request.filters(TagFilter.includeTags(testFilter.groups));
    }
    if (reporter.followsBuild() && !testFilter.excludedGroups.isEmpty()) {
      request.filters(TagFilter.excludeTags(testFilter.excludedGroups));
    }
    request.filters(selectionOf(reporter, called));
    methodOrder = reporter.methodOrder();
    if (methodOrder != null) {
      request.configurationParameter(
          "junit.jupiter.testmethod.order.default", "dev.proze.runner.framework.JupiterOrder");
    }
    JupiterListener listener = new JupiterListener(reporter);
    RuntimeException failure = null;
    try {
      if (reporter.listsOnly()) {
        launcher(true).discover(request.build());
      } else {
        launcher(reporter.followsBuild()).execute(request.build(), listener);
      }
    } catch (RuntimeException thrown) {
      failure = thrown;
    }
    if (listener.startedAClass() || failure == null && listener.engineFailure() == null) {
      return;
    }
    // One class that cannot be discovered fails the whole launch, so the search goes on by halves.
    if (classes.size() > 1) {
      launch(classes.subList(0, classes.size() / 2), reporter, called);
      launch(classes.subList(classes.size() / 2, classes.size()), reporter, called);
    } else {
      Throwable thrown = failure == null ? listener.engineFailure() : failure;
      reporter.classFinished(classes.get(0).getName(), Result.of(Status.FAILED, thrown));
    }
  }

  /** A method that is inherited, or of a nested class, is left to the filter. */
  private static List<DiscoverySelector> selectors(Class<?> type, String onlyMethod) {
    List<DiscoverySelector> selectors = new ArrayList<>();
    for (Method method : onlyMethod == null ? new Method[0] : type.getDeclaredMethods()) {
      if (method.getName().equals(onlyMethod) && method.getAnnotations().length > 0) {
        selectors.add(DiscoverySelectors.selectMethod(type, method));
      }
    }
    if (selectors.isEmpty()) {
      selectors.add(DiscoverySelectors.selectClass(type));
    }
    return selectors;
  }

  private static PostDiscoveryFilter selectionOf(Reporter reporter, Set<String> called) {
    return test -> {
      TestSource source = test.getSource().orElse(null);
      MethodSource method = source instanceof MethodSource ? (MethodSource) source : null;
      return FilterResult.includedIf(
          method == null
              || !called.contains(method.getMethodName())
                  && reporter.selects(method.getClassName(), method.getMethodName()));
    };
  }

  @Override
  public void repeat(TestMethod test, Series series) {
    PlainJupiterTest plain =
        series.isBaseline() ? null : PlainJupiterTest.of(test.type, test.method);
    if (plain != null && !plain.owner.needsLaunch) {
      while (series.remaining() > 0) {
        series.begin();
        plain.run(series.result()::add);
        series.end();
      }
      return;
    }
    Launcher trialLauncher = launcher(false);
    DiscoverySelector selector = selectorOf(test);
    if (test.method.isAnnotationPresent(Repeated.class)) {
      JupiterRepeater.waiting = series;
    } else {
      selector = series.isBaseline() ? selector : firstInvocation(selector);
      series.begin();
    }
    trialLauncher.execute(
        trialRequest(selector),
        new TestExecutionListener() {
          @Override
          public void executionSkipped(TestIdentifier identifier, String reason) {
            series.result().add(Status.SKIPPED, null);
          }

          @Override
          public void executionFinished(TestIdentifier identifier, TestExecutionResult reported) {
            Result result = JupiterListener.result(reported);
            if (identifier.isTest() || result.status() != Status.PASSED) {
              series.result().add(result);
            }
          }
        });
  }

  /** The Platform can name the classes round a test from its 1.6 on. */
  private static DiscoverySelector selectorOf(TestMethod test) {
    if (test.outer == null) {
      return DiscoverySelectors.selectMethod(test.type, test.method);
    }
    List<Class<?>> enclosing = new ArrayList<>();
    for (Class<?> type = test.type.getEnclosingClass();
        type != null;
        type = type.getEnclosingClass()) {
      enclosing.add(0, type);
    }
    enclosing.set(0, test.outer);
    return DiscoverySelectors.selectNestedMethod(enclosing, test.type, test.method);
  }

  /** A test with a table of its own is tried on the first row of that table. */
  private DiscoverySelector firstInvocation(DiscoverySelector method) {
    return firstInvocations.computeIfAbsent(
        method,
        key -> {
          TestPlan plan = launcher.discover(trialRequest(method));
          return plan.getRoots().stream()
              .flatMap(root -> plan.getDescendants(root).stream())
              .map(TestIdentifier::getUniqueId)
              .filter(id -> id.contains("/[test-template:"))
              .<DiscoverySelector>map(
                  id -> DiscoverySelectors.selectUniqueId(id + "/[test-template-invocation:#1]"))
              .findFirst()
              .orElse(method);
        });
  }

  private static LauncherDiscoveryRequest trialRequest(DiscoverySelector selector) {
    return request(false)
        .selectors(Collections.singletonList(selector))
        .filters(EngineFilter.includeEngines("junit-jupiter"))
        .build();
  }

  private static LauncherDiscoveryRequestBuilder request(boolean followsBuild) {
    LauncherDiscoveryRequestBuilder request =
        LauncherDiscoveryRequestBuilder.request()
            .configurationParameter("junit.platform.stacktrace.pruning.enabled", "false");
    if (!followsBuild) {
      request
          .configurationParameter("junit.jupiter.execution.parallel.enabled", "false")
          .configurationParameter("junit.platform.output.capture.stdout", "false")
          .configurationParameter("junit.platform.output.capture.stderr", "false");
    }
    return request;
  }

  private Launcher launcher(boolean followsBuild) {
    if (launcher == null) {
      boolean isPlain =
          followsBuild || !Drivers.exists("org.junit.platform.launcher.core.LauncherConfig");
      launcher = isPlain ? LauncherFactory.create() : quietLauncher();
    }
    return launcher;
  }

  /** Has no listener that writes reports, and keeps its engines from one launch to the next. */
  private static Launcher quietLauncher() {
    LauncherConfig config =
        LauncherConfig.builder().enableTestExecutionListenerAutoRegistration(false).build();
    return Drivers.exists("org.junit.platform.launcher.LauncherSession")
        ? LauncherFactory.openSession(config).getLauncher()
        : LauncherFactory.create(config);
  }
}
