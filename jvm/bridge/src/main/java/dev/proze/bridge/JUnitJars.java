package dev.proze.bridge;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** Names the JUnit jars that a project lacks, in the versions that match those it has. */
public final class JUnitJars {
  private static final String PLATFORM = "org.junit.platform:junit-platform-";
  private static final String JUPITER = "org.junit.jupiter:junit-jupiter-";

  private final Map<String, String> versions;

  /** Takes the version of each {@code group:name} on the test class path. */
  public JUnitJars(Map<String, String> versions) {
    this.versions = versions;
  }

  /** What it takes to run the tests, as {@code group:name:version}. */
  public List<String> launcher() {
    List<String> jars = new ArrayList<>();
    String platform =
        versions.getOrDefault(PLATFORM + "engine", versions.get(PLATFORM + "commons"));
    addIfMissing(jars, PLATFORM + "launcher", platform);
    addIfMissing(jars, PLATFORM + "engine", platform);
    addIfMissing(jars, JUPITER + "engine", versions.get(JUPITER + "api"));
    return jars;
  }

  /** What it takes to compile parameterized tests. */
  public List<String> params() {
    List<String> jars = new ArrayList<>();
    addIfMissing(jars, JUPITER + "params", versions.get(JUPITER + "api"));
    return jars;
  }

  private void addIfMissing(List<String> jars, String jar, String version) {
    if (version != null && !versions.containsKey(jar)) {
      jars.add(jar + ":" + version);
    }
  }
}
