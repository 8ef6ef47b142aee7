package dev.proze.bridge;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;

/** The JUnit jars that a project has, and those that it lacks in the versions that match. */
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

  /** Takes {@code group:name}. */
  public boolean has(String jar) {
    return versions.containsKey(jar);
  }

  /** The frameworks whose tests the JUnit Platform runs with the project's own engines. */
  public List<String> onPlatform() {
    List<String> frameworks = new ArrayList<>(Collections.singleton(Frameworks.JUPITER));
    if (has("org.junit.vintage:junit-vintage-engine")) {
      frameworks.addAll(Frameworks.VINTAGE);
    }
    if (has("org.junit.support:testng-engine")) {
      frameworks.add(Frameworks.TESTNG);
    }
    return frameworks;
  }

  private void addIfMissing(List<String> jars, String jar, String version) {
    if (version != null && !versions.containsKey(jar)) {
      jars.add(jar + ":" + version);
    }
  }
}
