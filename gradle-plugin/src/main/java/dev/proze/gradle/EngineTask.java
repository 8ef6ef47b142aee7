package dev.proze.gradle;

import dev.proze.bridge.BuildModule;
import dev.proze.bridge.BuildTool;
import dev.proze.bridge.Engine;
import dev.proze.bridge.Listener;
import dev.proze.bridge.ProzeException;
import dev.proze.bridge.Request;
import dev.proze.bridge.Settings;
import java.io.File;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.gradle.api.DefaultTask;
import org.gradle.api.GradleException;
import org.gradle.api.file.DirectoryProperty;
import org.gradle.api.provider.ListProperty;
import org.gradle.api.provider.MapProperty;
import org.gradle.api.provider.Property;
import org.gradle.api.tasks.Internal;
import org.gradle.api.tasks.TaskAction;
import org.gradle.work.DisableCachingByDefault;

/** Makes one request of the projects' descriptions, and hands it to the engine. */
@DisableCachingByDefault(because = "It acts on results that earlier runs left")
public abstract class EngineTask extends DefaultTask {
  @Internal
  public abstract Property<String> getGoal();

  @Internal
  public abstract MapProperty<String, String> getSettings();

  @Internal
  public abstract DirectoryProperty getRootDir();

  @Internal
  public abstract DirectoryProperty getOutputDir();

  /** Starts this build again. */
  @Internal
  public abstract ListProperty<String> getCommand();

  /** The paths of the tasks that describe the modules. */
  @Internal
  public abstract ListProperty<String> getMembers();

  @Internal
  public abstract Property<Object> getDescriptions();

  @TaskAction
  public void execute() {
    run();
  }

  /** Returns the agent argument, if any. */
  final String run() {
    Request request = request();
    if (request.isSkipped()) {
      getLogger().lifecycle("Skipped: " + Settings.SKIPPED);
      return null;
    }
    try {
      return Engine.run(request, new GradleLog());
    } catch (ProzeException e) {
      throw new GradleException(e.getMessage());
    }
  }

  final Request request() {
    File rootDir = getRootDir().get().getAsFile();
    Request request =
        new Request(getGoal().get(), "gradle", rootDir, getOutputDir().get().getAsFile());
    request.settings.putAll(getSettings().get());
    request.buildTool =
        getCommand().get().isEmpty() ? null : new BuildTool(true, getCommand().get());
    request.modules.addAll(modules());
    return request;
  }

  /** None while Gradle plans the build; it asks again once the describing tasks have run. */
  final List<BuildModule> modules() {
    Map<String, byte[]> described = Descriptions.in(getDescriptions().get());
    List<BuildModule> modules = new ArrayList<>();
    for (String member : getMembers().get()) {
      if (described.containsKey(member)) {
        modules.add(BuildModule.fromBytes(described.get(member)));
      }
    }
    for (BuildModule module : modules) {
      for (BuildModule other : modules) {
        File buildDir = other.outputDir.getParentFile();
        if (other != module
            && module.siblingClasses.stream()
                .anyMatch(jar -> jar.toPath().startsWith(buildDir.toPath()))) {
          module.siblingSources.addAll(other.mainSources);
        }
      }
    }
    return modules;
  }

  private final class GradleLog implements Listener {
    @Override
    public void info(String text) {
      getLogger().lifecycle(text);
    }

    @Override
    public void warn(String text) {
      getLogger().warn("Warning: " + text);
    }
  }
}
