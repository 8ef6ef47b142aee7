package dev.proze.gradle;

import dev.proze.bridge.BuildTool;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.gradle.StartParameter;
import org.gradle.api.invocation.Gradle;

/** The command that starts Gradle as it was started now, with no task. */
final class GradleCommand {
  private GradleCommand() {}

  /** Empty where Gradle is embedded, and has no installation to start. */
  static List<String> of(Gradle gradle) {
    List<String> command = new ArrayList<>();
    if (gradle.getGradleHomeDir() == null) {
      return command;
    }
    StartParameter start = gradle.getStartParameter();
    command.add(BuildTool.launcher(gradle.getGradleHomeDir(), "gradle", ".bat"));
    // This daemon is busy, and a second one would outlive the run.
    command.addAll(
        Arrays.asList(
            "--no-daemon",
            "--console=plain",
            "--gradle-user-home=" + gradle.getGradleUserHomeDir()));
    if (start.isOffline()) {
      command.add("--offline");
    }
    start.getInitScripts().forEach(script -> command.add("--init-script=" + script));
    start
        .getSystemPropertiesArgs()
        .forEach((name, value) -> command.add("-D" + name + "=" + value));
    start.getProjectProperties().forEach((name, value) -> command.add("-P" + name + "=" + value));
    return command;
  }
}
