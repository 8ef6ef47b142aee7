package dev.proze.maven;

import dev.proze.bridge.BuildModule;
import dev.proze.bridge.Engine;
import dev.proze.bridge.ProzeException;
import dev.proze.bridge.Request;
import dev.proze.bridge.Settings;
import java.util.Map;
import java.util.Optional;
import javax.inject.Inject;
import org.apache.maven.execution.MavenSession;
import org.apache.maven.lifecycle.LifecycleExecutor;
import org.apache.maven.plugin.MojoExecution;
import org.apache.maven.plugin.MojoFailureException;
import org.apache.maven.plugin.descriptor.MojoDescriptor;
import org.apache.maven.plugins.annotations.Parameter;
import org.apache.maven.project.MavenProject;
import org.apache.maven.toolchain.ToolchainManager;
import org.eclipse.aether.RepositorySystem;

/** What all goals do: describe this module, and have the last module call the engine. */
abstract class ProzeMojo extends SettingsMojo {
  @Parameter(defaultValue = "${session}", readonly = true, required = true)
  MavenSession session;

  @Parameter(defaultValue = "${project}", readonly = true, required = true)
  MavenProject project;

  @Parameter(defaultValue = "${mojoExecution}", readonly = true, required = true)
  MojoExecution execution;

  @Inject private RepositorySystem repositories;
  @Inject private ToolchainManager toolchains;
  @Inject private LifecycleExecutor lifecycle;

  @Override
  public final void execute() throws MojoFailureException {
    try {
      Map<String, String> settings = settings(session, project, configured());
      handle(describe(settings), settings);
    } catch (ProzeException e) {
      throw new MojoFailureException(e.getMessage());
    }
  }

  boolean needsCompiledTests() {
    return true;
  }

  void handle(BuildModule module, Map<String, String> settings) throws ProzeException {
    Optional<Request> request = Reactor.join(session, execution, project, module, settings);
    if (request.isPresent()) {
      run(request.get());
    } else {
      getLog().info("proze runs once, with the last module of the build");
    }
  }

  final String run(Request request) throws ProzeException {
    if (request.isSkipped()) {
      getLog().info("Skipped: " + Settings.SKIPPED);
      return null;
    }
    MavenLog log = new MavenLog(getLog());
    request.terminal = log.isWatched(session);
    return Engine.run(request, log);
  }

  private BuildModule describe(Map<String, String> settings)
      throws ProzeException, MojoFailureException {
    ModuleReader reader = new ModuleReader(session, repositories, toolchains);
    BuildModule outline = reader.outline(project);
    boolean skip = Settings.skips(settings);
    if (outline.skipReason == null && needsCompiledTests()) {
      // Other modules may need the classes of one that is skipped.
      boolean allSkip = Settings.skips(Settings.in(session.getUserProperties()));
      MavenProject compiled = allSkip ? project : compile();
      if (!skip) {
        return reader.read(compiled, execution.getSource() == MojoExecution.Source.CLI);
      }
    }
    outline.skipReason = skip ? Settings.SKIPPED : outline.skipReason;
    return outline;
  }

  /** Forks the lifecycle as {@code @Execute} would, but only if this build has not compiled yet. */
  private MavenProject compile() throws MojoFailureException {
    if (project.hasLifecyclePhase("test-compile")) {
      // A fork shares its phases with the project, but not the dependencies that it resolved.
      MavenProject forked = project.getExecutionProject();
      return ClassPath.resolved(forked).size() > ClassPath.resolved(project).size()
          ? forked
          : project;
    }
    if (project.getExecutionProject().hasLifecyclePhase("test-compile")) {
      return project.getExecutionProject();
    }
    MojoDescriptor forking = execution.getMojoDescriptor().clone();
    forking.setExecutePhase("process-test-classes");
    MojoExecution fork = new MojoExecution(forking, execution.getExecutionId());
    try {
      lifecycle.calculateForkedExecutions(fork, session);
      Instrumentation.leaveOutOf(fork);
      lifecycle.executeForkedExecutions(fork, session);
    } catch (Exception e) {
      throw new MojoFailureException("cannot compile the tests: " + e.getMessage(), e);
    }
    return project.getExecutionProject();
  }
}
