package dev.proze.maven;

import dev.proze.bridge.Frameworks;
import dev.proze.bridge.JUnitJars;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.apache.maven.model.Dependency;
import org.apache.maven.model.Plugin;

/** Surefire runs the tests of one provider, unless its own dependencies name several. */
final class Providers {
  private Providers() {}

  /** None where it runs the tests of every framework that the project has. */
  static List<String> frameworks(Plugin surefire, PluginConfiguration version, JUnitJars jars) {
    Set<String> own = new HashSet<>();
    if (surefire != null) {
      surefire.getDependencies().stream().map(Dependency::getArtifactId).forEach(own::add);
    }
    boolean namesOld = own.stream().anyMatch(name -> name.matches("surefire-(junit\\d+|testng)"));
    boolean hasEngine = own.stream().anyMatch(name -> name.endsWith("-engine"));
    boolean usesPlatform =
        own.stream().anyMatch(name -> name.contains("junit-platform"))
            || !namesOld
                && !version.isOlderThan("2.22.0")
                && (hasEngine || jars.has("org.junit.platform:junit-platform-commons"));
    List<String> frameworks = new ArrayList<>();
    boolean isUnsure =
        !version.isOlderThan("3.6.0-M1") || jars.has("org.junit.platform:junit-platform-runner");
    if (isUnsure
        || !usesPlatform
            && !namesOld
            && !jars.has("junit:junit")
            && !jars.has("org.testng:testng")) {
      return frameworks;
    }
    if (usesPlatform) {
      frameworks.addAll(jars.onPlatform());
    }
    // Where Surefire adds Jupiter's engine, it adds the vintage one too.
    boolean addsEngines =
        !version.isOlderThan("3.0.0-M5")
            && !hasEngine
            && !jars.has("org.junit.jupiter:junit-jupiter-engine");
    if (namesOld || !usesPlatform || addsEngines || own.contains("junit-vintage-engine")) {
      frameworks.addAll(Frameworks.VINTAGE);
    }
    if (own.contains("surefire-testng")
        || own.contains("testng-engine")
        || !usesPlatform && !namesOld) {
      frameworks.add(Frameworks.TESTNG);
    }
    return frameworks;
  }
}
