package dev.proze.maven;

import dev.proze.bridge.BuildModule.TestSettings;
import dev.proze.bridge.ProzeException;
import dev.proze.bridge.Settings;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.io.StringReader;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.maven.execution.MavenSession;
import org.apache.maven.project.MavenProject;

/** How Surefire would run a module's tests. */
final class Surefire {
  static final String KEY = "org.apache.maven.plugins:maven-surefire-plugin";

  private static final Pattern PLACEHOLDER = Pattern.compile("[@$]\\{([^}]*)}");
  private static final Pattern FORK_NUMBER =
      Pattern.compile("[@$]\\{surefire\\.(fork|thread)Number}");

  private final MavenSession session;
  final PluginConfiguration configuration;

  /** Reads the first execution that runs tests. */
  Surefire(MavenSession session, MavenProject project) {
    this.session = session;
    List<PluginConfiguration> all = PluginConfiguration.of(session, project, KEY, "test");
    this.configuration =
        all.stream().filter(each -> !skips(each, false)).findFirst().orElse(all.get(0));
  }

  /** One who types {@code -DskipTests} beside a proze goal means Surefire's run, not proze's. */
  boolean skips(boolean goalWasTyped) {
    return skips(
        configuration, goalWasTyped && session.getUserProperties().containsKey("skipTests"));
  }

  private static boolean skips(PluginConfiguration configuration, boolean despiteSkipTests) {
    return configuration.flag("skip", "maven.test.skip", false)
        || configuration.flag("skipExec", "maven.test.skip.exec", false)
        || (configuration.flag("skipTests", "skipTests", false) && !despiteSkipTests);
  }

  void addSuiteFiles(TestSettings test) {
    if (configuration.text("test", "test") != null) {
      return;
    }
    for (String suite : configuration.list("suiteXmlFiles", "surefire.suiteXmlFiles")) {
      test.suiteFiles.add(configuration.file(suite));
    }
  }

  void describe(TestSettings test, File baseDir) throws ProzeException, IOException {
    if (configuration.flag("enableAssertions", "enableAssertions", true)) {
      test.jvmArguments.add("-ea");
    }
    test.jvmArguments.addAll(Arguments.split(resolve(configuration.text("argLine", "argLine"))));
    readProperties(test.systemProperties, baseDir);
    test.setsPropertiesLate = true;
    test.environment.putAll(configuration.map("environmentVariables"));
    test.environment.replaceAll((name, value) -> inFirstFork(value));
    String workingDir = configuration.text("workingDirectory");
    test.workingDir = workingDir == null ? baseDir : configuration.file(inFirstFork(workingDir));
    readPatterns(test);
    test.groups.addAll(configuration.list("groups", "groups"));
    test.excludedGroups.addAll(configuration.list("excludedGroups", "excludedGroups"));
    test.useModulePath =
        configuration.flag("useModulePath", "surefire.useModulePath", true)
            && !configuration.isOlderThan("2.21.0");
    String forkMode = configuration.text("forkMode", "forkMode");
    test.forkPerClass =
        !configuration.flag("reuseForks", "reuseForks", true)
            || "always".equals(forkMode)
            || "pertest".equalsIgnoreCase(forkMode);
    test.parallelThreads =
        !Arrays.asList(null, "none", "false").contains(configuration.text("parallel", "parallel"));
    test.parallelForks =
        !Arrays.asList(null, "0", "1").contains(configuration.text("forkCount", "forkCount"));
  }

  /** A placeholder that nothing defines is dropped: the JVM would take it for a file or a class. */
  private String resolve(String argLine) {
    Matcher placeholder = PLACEHOLDER.matcher(argLine == null ? "" : inFirstFork(argLine));
    StringBuffer resolved = new StringBuffer();
    while (placeholder.find()) {
      String value = configuration.property(placeholder.group(1));
      String known = value == null ? "" : PLACEHOLDER.matcher(inFirstFork(value)).replaceAll("");
      placeholder.appendReplacement(resolved, Matcher.quoteReplacement(known));
    }
    return placeholder.appendTail(resolved).toString();
  }

  private static String inFirstFork(String text) {
    return FORK_NUMBER.matcher(text).replaceAll("1");
  }

  /** Later sources win, in Surefire's order. */
  private void readProperties(Map<String, String> into, File baseDir) throws IOException {
    Properties all = new Properties();
    // The JUnit Platform also looks for its parameters among system properties.
    all.load(
        new StringReader(
            configuration.map("properties").getOrDefault("configurationParameters", "")));
    all.putAll(configuration.map("systemProperties"));
    String file = configuration.text("systemPropertiesFile", "surefire.systemPropertiesFile");
    if (file != null && configuration.file(file).isFile()) {
      try (InputStream in = Files.newInputStream(configuration.file(file).toPath())) {
        all.load(in);
      }
    }
    all.putAll(configuration.map("systemPropertyVariables"));
    if (!"false".equals(configuration.text("promoteUserPropertiesToSystemProperties"))) {
      all.putAll(session.getUserProperties());
    }
    all.forEach((name, value) -> into.put(name.toString(), inFirstFork(value.toString())));
    // These steer proze itself, and would needlessly invalidate its cache.
    into.keySet().removeIf(name -> name.startsWith(Settings.PREFIX));
    into.remove("maven.ext.class.path");
    into.put("basedir", baseDir.getAbsolutePath());
    into.put("localRepository", session.getRequest().getLocalRepositoryPath().getAbsolutePath());
  }

  private void readPatterns(TestSettings test) throws IOException {
    String only = configuration.text("test", "test");
    if (only != null) {
      test.includes.addAll(PluginConfiguration.split(only));
      return;
    }
    test.includes.addAll(patterns("includes"));
    // An empty element is a way to switch the defaults off.
    if (test.includes.isEmpty() && configuration.children("includes").isEmpty()) {
      test.includes.addAll(Arrays.asList("**/Test*.java", "**/*Test.java", "**/*TestCase.java"));
      if (!configuration.isOlderThan("2.20")) {
        test.includes.add("**/*Tests.java");
      }
    }
    test.excludes.addAll(patterns("excludes"));
    if (test.excludes.isEmpty() && configuration.children("excludes").isEmpty()) {
      test.excludes.add("**/*$*");
    }
  }

  private List<String> patterns(String name) throws IOException {
    List<String> lines = configuration.list(name, "surefire." + name);
    String file = configuration.text(name + "File", "surefire." + name + "File");
    if (file != null) {
      lines.addAll(Files.readAllLines(configuration.file(file).toPath()));
    }
    List<String> patterns = new ArrayList<>();
    lines.stream()
        .filter(line -> !line.trim().startsWith("#"))
        .forEach(line -> patterns.addAll(PluginConfiguration.split(line)));
    return patterns;
  }
}
