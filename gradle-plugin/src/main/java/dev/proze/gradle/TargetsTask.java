package dev.proze.gradle;

import java.io.File;
import org.gradle.api.tasks.CacheableTask;
import org.gradle.api.tasks.OutputFile;

/** Writes the target list and the agent, to capture arguments in production. */
@CacheableTask
public abstract class TargetsTask extends TrackedTask {
  @OutputFile
  public File getTargetList() {
    return getOutputDir().get().file("targets.json").getAsFile();
  }

  @OutputFile
  public File getAgent() {
    return getOutputDir().get().file("proze-agent.jar").getAsFile();
  }
}
