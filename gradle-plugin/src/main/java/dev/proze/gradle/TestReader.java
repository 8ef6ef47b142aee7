package dev.proze.gradle;

import dev.proze.bridge.BuildModule.TestSettings;
import dev.proze.bridge.JavaHomes;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.gradle.api.tasks.testing.Test;
import org.gradle.api.tasks.testing.TestFrameworkOptions;
import org.gradle.api.tasks.testing.junit.JUnitOptions;
import org.gradle.api.tasks.testing.junitplatform.JUnitPlatformOptions;
import org.gradle.api.tasks.testing.testng.TestNGOptions;
import org.gradle.process.CommandLineArgumentProvider;

/** How a {@code Test} task would run its tests. */
final class TestReader {
  private TestReader() {}

  static void describe(Test test, TestSettings into) {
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
    readGroups(test.getOptions(), into);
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

  private static void readJvmArguments(Test test, List<String> into) {
    if (test.getJvmArgs() != null) {
      into.addAll(test.getJvmArgs());
    }
    addIfSet(into, "-Xms", test.getMinHeapSize());
    addIfSet(into, "-Xmx", test.getMaxHeapSize());
    addIfSet(into, "-Dfile.encoding=", test.getDefaultCharacterEncoding());
    if (test.getEnableAssertions()) {
      into.add("-ea");
    }
  }

  private static void addIfSet(List<String> arguments, String option, String value) {
    if (value != null) {
      arguments.add(option + value);
    }
  }

  private static void readPatterns(Test test, TestSettings into) {
    test.getFilter()
        .getIncludePatterns()
        .forEach(each -> into.includes.add(Patterns.ofFilter(each)));
    if (into.includes.isEmpty()) {
      test.getIncludes().forEach(each -> into.includes.add(Patterns.ofPath(each)));
    }
    test.getFilter()
        .getExcludePatterns()
        .forEach(each -> into.excludes.add(Patterns.ofFilter(each)));
    test.getExcludes().forEach(each -> into.excludes.add(Patterns.ofPath(each)));
  }

  private static void readGroups(TestFrameworkOptions options, TestSettings into) {
    if (options instanceof JUnitPlatformOptions) {
      into.groups.addAll(((JUnitPlatformOptions) options).getIncludeTags());
      into.excludedGroups.addAll(((JUnitPlatformOptions) options).getExcludeTags());
    } else if (options instanceof JUnitOptions) {
      into.groups.addAll(((JUnitOptions) options).getIncludeCategories());
      into.excludedGroups.addAll(((JUnitOptions) options).getExcludeCategories());
    } else if (options instanceof TestNGOptions) {
      into.groups.addAll(((TestNGOptions) options).getIncludeGroups());
      into.excludedGroups.addAll(((TestNGOptions) options).getExcludeGroups());
      into.suiteFiles.addAll(((TestNGOptions) options).getSuiteXmlFiles());
    }
  }
}
