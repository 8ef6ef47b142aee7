package dev.proze.maven;

import dev.proze.bridge.BuildModule;
import dev.proze.bridge.Request;
import dev.proze.bridge.Settings;
import java.io.File;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.maven.execution.MavenSession;
import org.apache.maven.model.Plugin;
import org.apache.maven.plugin.MojoExecution;
import org.apache.maven.project.MavenProject;

/**
 * Gathers a build's modules into one request. Each module reports in as Maven reaches it, on
 * whichever thread, and the last one gets the request.
 */
final class Reactor {
  private Reactor() {}

  static Request emptyRequest(MavenSession session, String goal) {
    // With -pl, the project where Maven was started need not be in the build.
    MavenProject root =
        session.getAllProjects().stream()
            .filter(MavenProject::isExecutionRoot)
            .findFirst()
            .orElse(session.getTopLevelProject());
    File rootDir = new File(session.getExecutionRootDirectory());
    Request request = new Request(goal, "maven", rootDir, ModuleReader.outputDir(root));
    request.buildTool = MavenCommand.of(session.getRequest());
    return request;
  }

  static Optional<Request> join(
      MavenSession session,
      MojoExecution execution,
      MavenProject project,
      BuildModule module,
      Map<String, String> settings) {
    // Only JDK types are stored, since modules may load this plugin in separate class loaders.
    String key = "dev.proze:" + execution.getGoal() + ":" + execution.getExecutionId();
    List<MavenProject> members = members(session, execution);
    synchronized (session.getRequest()) {
      project.setContextValue(key, new Object[] {module.toBytes(), new HashMap<>(settings)});
      if (members.stream().anyMatch(member -> member.getContextValue(key) == null)) {
        return Optional.empty();
      }
      Request request = emptyRequest(session, execution.getGoal());
      for (MavenProject member : members) {
        Object[] report = (Object[]) member.getContextValue(key);
        member.setContextValue(key, null);
        add(request, BuildModule.fromBytes((byte[]) report[0]), (Map<?, ?>) report[1]);
      }
      return Optional.of(request);
    }
  }

  /** The first module to give a setting decides it for the build; only skip is per module. */
  static void add(Request request, BuildModule module, Map<?, ?> settings) {
    request.modules.add(module);
    if (!Settings.SKIPPED.equals(module.skipReason)) {
      settings.forEach(
          (name, value) -> request.settings.putIfAbsent((String) name, (String) value));
    }
  }

  /** The projects in which this execution runs. */
  private static List<MavenProject> members(MavenSession session, MojoExecution execution) {
    List<MavenProject> members = new ArrayList<>(session.getProjects());
    if (execution.getSource() != MojoExecution.Source.CLI) {
      members.removeIf(project -> !binds(project, execution));
    }
    return members;
  }

  private static boolean binds(MavenProject project, MojoExecution execution) {
    Plugin plugin = project.getPlugin(execution.getPlugin().getKey());
    return plugin != null
        && plugin.getExecutions().stream()
            .anyMatch(
                each ->
                    each.getId().equals(execution.getExecutionId())
                        && each.getGoals().contains(execution.getGoal())
                        && (each.getPhase() == null
                            || each.getPhase().equals(execution.getLifecyclePhase())));
  }
}
