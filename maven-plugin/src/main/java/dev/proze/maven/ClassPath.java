package dev.proze.maven;

import dev.proze.bridge.BuildModule;
import dev.proze.bridge.JUnitJars;
import java.io.File;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import org.apache.maven.artifact.Artifact;
import org.apache.maven.artifact.resolver.filter.ScopeArtifactFilter;
import org.apache.maven.project.MavenProject;

/** Sorts a module's dependencies: those its tests run on, and those from sibling modules. */
final class ClassPath {
  private final List<Artifact> running = new ArrayList<>();
  private final List<Artifact> excluded = new ArrayList<>();

  ClassPath(MavenProject project, PluginConfiguration surefire) {
    List<String> patterns =
        surefire.list("classpathDependencyExcludes", "maven.test.dependency.excludes");
    String scope = surefire.text("classpathDependencyScopeExclude");
    for (Artifact artifact : resolved(project)) {
      if (artifact.getArtifactHandler().isAddedToClasspath() && artifact.getFile() != null) {
        boolean out =
            patterns.stream().anyMatch(pattern -> matches(pattern, artifact))
                || (scope != null && new ScopeArtifactFilter(scope).include(artifact));
        (out ? excluded : running).add(artifact);
      }
    }
  }

  static Set<Artifact> resolved(MavenProject project) {
    // Compiling the tests resolved every scope. Maven narrows the view anew for each goal.
    project.setArtifactFilter(artifact -> true);
    return project.getArtifacts();
  }

  void describe(BuildModule module, List<MavenProject> reactor) {
    Map<String, MavenProject> siblings = new HashMap<>();
    reactor.forEach(each -> siblings.put(each.getGroupId() + ":" + each.getArtifactId(), each));
    for (Artifact artifact : running) {
      module.classPath.add(artifact.getFile());
      MavenProject sibling = siblings.get(key(artifact));
      if (sibling != null && !"tests".equals(artifact.getClassifier())) {
        module.siblingClasses.add(artifact.getFile());
        for (String root : sibling.getExecutionProject().getCompileSourceRoots()) {
          module.siblingSources.add(new File(root));
        }
      }
    }
    excluded.forEach(artifact -> module.compileOnlyClassPath.add(artifact.getFile()));
  }

  JUnitJars junit() {
    Map<String, String> versions = new HashMap<>();
    running.forEach(artifact -> versions.put(key(artifact), artifact.getBaseVersion()));
    return new JUnitJars(versions);
  }

  private static String key(Artifact artifact) {
    return artifact.getGroupId() + ":" + artifact.getArtifactId();
  }

  /** A pattern is the start of {@code group:name:type:version}, with wildcards. */
  private static boolean matches(String pattern, Artifact artifact) {
    String regex = Pattern.quote(pattern).replace("*", "\\E.*\\Q") + "(:.*)?";
    String typed = key(artifact) + ":" + artifact.getType() + ":";
    return Arrays.asList(typed, typed + artifact.getClassifier() + ":").stream()
        .anyMatch(start -> (start + artifact.getBaseVersion()).matches(regex));
  }
}
