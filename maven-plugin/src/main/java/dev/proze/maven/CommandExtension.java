package dev.proze.maven;

import dev.proze.bridge.BuildModule;
import dev.proze.bridge.ProzeException;
import dev.proze.bridge.Request;
import dev.proze.bridge.Settings;
import java.io.File;
import java.io.IOException;
import java.lang.reflect.Field;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.apache.maven.AbstractMavenLifecycleParticipant;
import org.apache.maven.MavenExecutionException;
import org.apache.maven.execution.MavenSession;
import org.apache.maven.project.MavenProject;
import org.apache.maven.toolchain.ToolchainManager;
import org.eclipse.aether.RepositorySystem;

/**
 * Describes a build to the {@code proze} command, which loads this jar as a core extension. Unlike
 * a plugin, that needs no repository to hold it.
 */
public final class CommandExtension extends AbstractMavenLifecycleParticipant {
  // Plexus sets these, as components.xml says.
  private RepositorySystem repositories;
  private ToolchainManager toolchains;

  @Override
  public void afterProjectsRead(MavenSession session) {
    session.getProjects().forEach(Instrumentation::leaveOutOf);
  }

  @Override
  public void afterSessionEnd(MavenSession session) throws MavenExecutionException {
    String file = session.getUserProperties().getProperty(Settings.REQUEST_FILE);
    if (file == null || session.getResult().hasExceptions()) {
      return;
    }
    ModuleReader reader = new ModuleReader(session, repositories, toolchains);
    // The command puts its own goal in.
    Request request = Reactor.emptyRequest(session, "generate");
    try {
      for (MavenProject project : session.getProjects()) {
        Map<String, String> settings =
            SettingsMojo.settings(session, project, configured(session, project));
        boolean compiled = project.hasLifecyclePhase("test-compile");
        BuildModule module = compiled ? reader.read(project, true) : reader.outline(project);
        module.skipReason = Settings.skips(settings) ? Settings.SKIPPED : module.skipReason;
        Reactor.add(request, module, settings);
      }
      request.writeTo(new File(file));
    } catch (ProzeException | IOException e) {
      throw new MavenExecutionException(e.getMessage(), e);
    }
  }

  /** What the POM's configuration of the plugin says, if it has any. */
  private static Map<String, String> configured(MavenSession session, MavenProject project) {
    PluginConfiguration plugin =
        PluginConfiguration.of(session, project, "dev.proze:proze-maven-plugin", "generate").get(0);
    Map<String, String> configured = new TreeMap<>();
    for (Field setting : SettingsMojo.class.getDeclaredFields()) {
      List<String> items = plugin.list(setting.getName(), null);
      if (!items.isEmpty()) {
        configured.put(setting.getName(), String.join(",", items));
      }
    }
    return configured;
  }
}
