package dev.proze.gradle;

import dev.proze.bridge.BuildModule.TestSettings;
import dev.proze.bridge.Frameworks;
import dev.proze.bridge.JUnitJars;
import dev.proze.bridge.JavaHomes;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.gradle.api.tasks.testing.Test;
import org.gradle.api.tasks.testing.TestFrameworkOptions;
import org.gradle.api.tasks.testing.junit.JUnitOptions;
import org.gradle.api.tasks.testing.junitplatform.JUnitPlatformOptions;
import org.gradle.api.tasks.testing.testng.TestNGOptions;
import org.gradle.process.CommandLineArgumentProvider;

/** How a {@code Test} task would run its tests. */
final class TestReader {
  private TestReader() {}

  static void describe(Test test, JUnitJars junit, TestSettings into) {
    String java = test.getJavaLauncher().get().getExecutablePath().getAsFile().getPath();
    into.javaHome = JavaHomes.ofExecutable(java);
    into.workingDir = test.getWorkingDir();
    into.forkPerClass = test.getForkEvery() == 1;
    into.useModulePath = test.getModularity().getInferModulePath().getOrElse(true);
    readJvmArguments(test, into.jvmArguments);
    test.getSystemProperties()
        .forEach(
            (name, value) ->
                into.systemProperties.put(name, value == null ? "" : value.toString()));
    // Reading System.getenv() would make every variable an input of the configuration cache.
    Map<String, String> inherited = new ProcessBuilder().environment();
    test.getEnvironment()
        .forEach((name, value) -> into.environment.put(name, String.valueOf(value)));
    into.environment
        .entrySet()
        .removeIf(each -> each.getValue().equals(inherited.get(each.getKey())));
    readPatterns(test, into);
    into.parallelForks = test.getMaxParallelForks() > 1;
    readFramework(test.getOptions(), junit, into);
  }

  /** But for the agents of JaCoCo and proze, which workers do without. */
  static List<CommandLineArgumentProvider> argumentProviders(Test test) {
    List<CommandLineArgumentProvider> providers = new ArrayList<>(test.getJvmArgumentProviders());
    providers.removeIf(
        each ->
            each.getClass()
                .getName()
                .matches("(org\\.gradle\\.testing\\.jacoco|dev\\.proze)\\..*"));
    return providers;
  }

  /**
   * Only the whole command line has the locale and the other properties that Gradle keeps apart.
   */
  private static void readJvmArguments(Test test, List<String> into) {
    // Providers may need what other tasks make, so they are asked later.
    List<CommandLineArgumentProvider> providers = new ArrayList<>(test.getJvmArgumentProviders());
    test.getJvmArgumentProviders().clear();
    try {
      into.addAll(test.getAllJvmArgs());
    } finally {
      test.getJvmArgumentProviders().addAll(providers);
    }
    Set<String> properties = test.getSystemProperties().keySet();
    into.removeIf(
        each -> each.startsWith("-D") && properties.contains(each.substring(2).split("=", 2)[0]));
  }

  private static void readPatterns(Test test, TestSettings into) {
    test.getIncludes().forEach(each -> into.includes.add(Patterns.ofPath(each)));
    test.getExcludes().forEach(each -> into.excludes.add(Patterns.ofPath(each)));
    into.nameIncludes.addAll(test.getFilter().getIncludePatterns());
    into.nameExcludes.addAll(test.getFilter().getExcludePatterns());
  }

  private static void readFramework(
      TestFrameworkOptions options, JUnitJars junit, TestSettings into) {
    if (options instanceof JUnitPlatformOptions) {
      readEngines((JUnitPlatformOptions) options, junit, into.frameworks);
      into.groups.addAll(((JUnitPlatformOptions) options).getIncludeTags());
      into.excludedGroups.addAll(((JUnitPlatformOptions) options).getExcludeTags());
    } else if (options instanceof JUnitOptions) {
      into.frameworks.addAll(Frameworks.VINTAGE);
      into.groups.addAll(((JUnitOptions) options).getIncludeCategories());
      into.excludedGroups.addAll(((JUnitOptions) options).getExcludeCategories());
    } else if (options instanceof TestNGOptions) {
      into.frameworks.add(Frameworks.TESTNG);
      into.parallelThreads =
          !Arrays.asList(null, "none", "false").contains(((TestNGOptions) options).getParallel());
      into.groups.addAll(((TestNGOptions) options).getIncludeGroups());
      into.excludedGroups.addAll(((TestNGOptions) options).getExcludeGroups());
      into.suiteFiles.addAll(((TestNGOptions) options).getSuiteXmlFiles());
    }
  }

  private static void readEngines(
      JUnitPlatformOptions options, JUnitJars junit, List<String> into) {
    Set<String> included = options.getIncludeEngines();
    for (String framework : junit.onPlatform()) {
      String engine =
          Frameworks.VINTAGE.contains(framework)
              ? "junit-vintage"
              : framework.replace(Frameworks.JUPITER, "junit-jupiter");
      boolean isIncluded =
          included.isEmpty()
              || included.contains(engine)
              || included.contains("junit-platform-suite") && framework.equals(Frameworks.JUPITER);
      if (isIncluded && !options.getExcludeEngines().contains(engine)) {
        into.add(framework);
      }
    }
  }
}
