package dev.proze.runner.framework;

import dev.proze.runner.protocol.Status;
import dev.proze.runner.protocol.TestFilter;
import java.io.File;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.testng.IMethodInstance;
import org.testng.IMethodInterceptor;
import org.testng.ITestNGListener;
import org.testng.ITestResult;
import org.testng.SkipException;
import org.testng.TestNG;
import org.testng.xml.XmlClass;
import org.testng.xml.XmlInclude;
import org.testng.xml.XmlSuite;
import org.testng.xml.XmlTest;

/** Uses only what TestNG 5.14, 6 and 7 all have. */
final class TestNgDriver implements Driver {
  private static final int MOST_INVOCATIONS = 4096;
  private static final int FEWEST_INVOCATIONS = 4;

  private final TestFilter testFilter;
  private final TestNgSuiteFiles suiteFiles;

  /** After a failed set-up TestNG skips the remaining invocations, so then it is given few. */
  private int invocations = MOST_INVOCATIONS;

  TestNgDriver(TestFilter testFilter) {
    this.testFilter = testFilter;
    suiteFiles = new TestNgSuiteFiles(testFilter.suiteFiles);
  }

  static Result result(ITestResult reported) {
    Throwable thrown = reported.getThrowable();
    if (reported.getStatus() == ITestResult.SUCCESS) {
      return Result.of(Status.PASSED, null);
    }
    // A failure that is to be retried, or a failed set-up, shows as a skip with its cause.
    boolean skipped =
        reported.getStatus() == ITestResult.SKIP && thrown == null
            || thrown instanceof SkipException;
    return Result.of(skipped ? Status.SKIPPED : Status.FAILED, thrown);
  }

  @Override
  public void runClasses(List<Class<?>> classes, Reporter reporter) {
    TestNG testng = new TestNG(false);
    if (reporter.followsBuild() && !testFilter.suiteFiles.isEmpty()) {
      testng.setTestSuites(new ArrayList<>(testFilter.suiteFiles));
    } else {
      setClasses(testng, classes.stream().map(XmlClass::new).collect(Collectors.toList()));
    }
    if (reporter.followsBuild() && !testFilter.groups.isEmpty()) {
      testng.setGroups(String.join(",", testFilter.groups));
    }
    if (reporter.followsBuild() && !testFilter.excludedGroups.isEmpty()) {
      testng.setExcludedGroups(String.join(",", testFilter.excludedGroups));
    }
    listen(testng, interceptor(new HashSet<>(classes), reporter));
    TestNgListener listener = new TestNgListener(reporter);
    try {
      run(testng, listener);
    } catch (RuntimeException | LinkageError thrown) {
      // One class that cannot be set up fails the whole launch, so the search goes on by halves.
      if (classes.size() > 1 && !listener.startedAClass()) {
        runClasses(classes.subList(0, classes.size() / 2), reporter);
        runClasses(classes.subList(classes.size() / 2, classes.size()), reporter);
      } else if (classes.size() == 1) {
        reporter.classFinished(classes.get(0).getName(), Result.of(Status.FAILED, thrown));
      } else {
        throw thrown;
      }
    } finally {
      listener.flush();
    }
  }

  @Override
  public void repeat(TestMethod test, Series series) {
    XmlClass xmlClass = new XmlClass(test.type);
    List<XmlInclude> methods = new ArrayList<>();
    for (String name : TestNgDependencies.of(test)) {
      // A test with a table of its own is tried on the first row of that table.
      boolean takesFirstRow =
          !series.isBaseline() && name.equals(test.name) && TestNgRepeater.hasTable(test);
      methods.add(
          takesFirstRow
              ? new XmlInclude(name, new ArrayList<>(Collections.singleton(0)), 0)
              : new XmlInclude(name));
    }
    xmlClass.setIncludedMethods(methods);
    TestNG testng = new TestNG(false);
    setClasses(testng, Collections.singletonList(xmlClass));
    TestNgRepeater repeater = new TestNgRepeater(test, series, invocations);
    run(testng, repeater);
    repeater.flush();
    invocations =
        repeater.broke() ? FEWEST_INVOCATIONS : Math.min(4 * invocations, MOST_INVOCATIONS);
  }

  private void setClasses(TestNG testng, List<XmlClass> classes) {
    XmlSuite suite = new XmlSuite();
    suite.setName("proze");
    suite.setParameters(suiteFiles.parameters());
    XmlTest test = new XmlTest(suite);
    test.setName("proze");
    test.setXmlClasses(new ArrayList<>(classes));
    testng.setXmlSuites(Collections.singletonList(suite));
  }

  /** One for all jobs, since old versions take no more. A suite file may name unwanted classes. */
  private IMethodInterceptor interceptor(Set<Class<?>> wanted, Reporter reporter) {
    boolean readsFiles = reporter.followsBuild() && !testFilter.suiteFiles.isEmpty();
    return (methods, context) -> {
      Map<Class<?>, Set<String>> needed = new HashMap<>();
      List<IMethodInstance> chosen = new ArrayList<>();
      for (IMethodInstance each : methods) {
        Class<?> type = each.getMethod().getRealClass();
        String name = each.getMethod().getMethodName();
        if ((!readsFiles || wanted.contains(type))
            && (reporter.selects(type.getName(), name)
                || !reporter.followsBuild()
                    && needed
                        .computeIfAbsent(type, it -> TestNgDependencies.ofSelected(it, reporter))
                        .contains(name))) {
          chosen.add(each);
        }
      }
      if (reporter.methodOrder() != null) {
        chosen.sort(
            Comparator.comparingInt((IMethodInstance each) -> each.getMethod().getPriority())
                .thenComparing(each -> each.getMethod().getMethodName(), reporter.methodOrder()));
      }
      return chosen;
    };
  }

  private static void run(TestNG testng, ITestNGListener listener) {
    testng.setVerbose(0);
    testng.setOutputDirectory(new File(System.getProperty("java.io.tmpdir"), "testng").getPath());
    listen(testng, listener);
    testng.run();
  }

  @SuppressWarnings("deprecation") // Before 6.9.11 there is no other way.
  private static void listen(TestNG testng, ITestNGListener listener) {
    try {
      testng.addListener(listener);
    } catch (NoSuchMethodError old) {
      testng.addListener((Object) listener);
    }
  }
}
