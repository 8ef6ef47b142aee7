package dev.proze.maven;

import dev.proze.bridge.ProzeException;
import java.io.File;
import java.util.ArrayList;
import java.util.List;
import org.apache.maven.execution.MavenSession;
import org.apache.maven.project.MavenProject;
import org.eclipse.aether.RepositorySystem;
import org.eclipse.aether.artifact.Artifact;
import org.eclipse.aether.artifact.DefaultArtifact;
import org.eclipse.aether.collection.CollectRequest;
import org.eclipse.aether.graph.Dependency;
import org.eclipse.aether.graph.Exclusion;
import org.eclipse.aether.resolution.ArtifactRequest;
import org.eclipse.aether.resolution.ArtifactResolutionException;
import org.eclipse.aether.resolution.DependencyRequest;
import org.eclipse.aether.resolution.DependencyResolutionException;

/** Fetches jars through the build's own resolver, so its mirrors and offline mode hold. */
final class Jars {
  private final RepositorySystem system;
  private final MavenSession session;
  private final MavenProject project;

  Jars(RepositorySystem system, MavenSession session, MavenProject project) {
    this.system = system;
    this.session = session;
    this.project = project;
  }

  /** Each {@code group:name:version} without what it depends on. */
  List<File> exactly(List<String> coordinates) throws ProzeException {
    List<File> files = new ArrayList<>();
    for (String jar : coordinates) {
      ArtifactRequest request =
          new ArtifactRequest(
              new DefaultArtifact(jar), project.getRemoteProjectRepositories(), null);
      try {
        files.add(
            system
                .resolveArtifact(session.getRepositorySession(), request)
                .getArtifact()
                .getFile());
      } catch (ArtifactResolutionException e) {
        throw unresolved(jar, e);
      }
    }
    return files;
  }

  /** Dependencies that a plugin's configuration lists, with what they depend on. */
  List<File> withDependencies(List<PluginConfiguration> listed) throws ProzeException {
    List<File> files = new ArrayList<>();
    if (listed.isEmpty()) {
      return files;
    }
    CollectRequest roots = new CollectRequest();
    roots.setRepositories(project.getRemoteProjectRepositories());
    listed.forEach(each -> roots.addDependency(dependency(each)));
    try {
      system
          .resolveDependencies(session.getRepositorySession(), new DependencyRequest(roots, null))
          .getArtifactResults()
          .forEach(result -> files.add(result.getArtifact().getFile()));
    } catch (DependencyResolutionException e) {
      throw unresolved(roots.getDependencies(), e);
    }
    return files;
  }

  private Dependency dependency(PluginConfiguration listed) {
    String group = listed.text("groupId");
    String name = listed.text("artifactId");
    String version = listed.text("version");
    if (version == null && project.getDependencyManagement() != null) {
      version =
          project.getDependencyManagement().getDependencies().stream()
              .filter(each -> each.getGroupId().equals(group) && each.getArtifactId().equals(name))
              .map(each -> each.getVersion())
              .findFirst()
              .orElse(null);
    }
    List<Exclusion> exclusions = new ArrayList<>();
    for (PluginConfiguration each : listed.children("exclusions")) {
      exclusions.add(new Exclusion(each.text("groupId"), each.text("artifactId"), "*", "*"));
    }
    Artifact jar = new DefaultArtifact(group, name, listed.text("classifier"), "jar", version);
    return new Dependency(jar, "runtime", false, exclusions);
  }

  private static ProzeException unresolved(Object what, Exception cause) {
    return new ProzeException(
        "cannot resolve "
            + what
            + ". Run once without --offline, or add it to your repository. "
            + cause.getMessage());
  }
}
