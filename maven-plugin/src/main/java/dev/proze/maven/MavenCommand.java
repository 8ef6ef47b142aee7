package dev.proze.maven;

import dev.proze.bridge.BuildTool;
import dev.proze.bridge.Settings;
import java.io.File;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.apache.maven.execution.MavenExecutionRequest;

/** The command that starts Maven as it was started now, with no goal. */
final class MavenCommand {
  private MavenCommand() {}

  /** Null where Maven is embedded, and has no installation to start. */
  static BuildTool of(MavenExecutionRequest run) {
    String home = System.getProperty("maven.home");
    String launcher = home == null ? "" : BuildTool.launcher(new File(home), "mvn", ".cmd");
    if (!new File(launcher).isFile()) {
      return null;
    }
    List<String> command = new ArrayList<>(Arrays.asList(launcher, "--batch-mode"));
    if (run.isOffline()) {
      command.add("--offline");
    }
    addFile(command, "--settings", run.getUserSettingsFile());
    addFile(command, "--global-settings", run.getGlobalSettingsFile());
    addFile(command, "--toolchains", run.getUserToolchainsFile());
    Stream.concat(
            run.getActiveProfiles().stream(),
            run.getInactiveProfiles().stream().map(it -> "!" + it))
        .forEach(profile -> command.add("-P" + profile));
    for (String name : run.getUserProperties().stringPropertyNames()) {
      // A check that skips the tests checks nothing.
      if (!name.startsWith(Settings.PREFIX)
          && !name.matches("skipTests|maven\\.ext\\.class\\.path")) {
        command.add("-D" + name + "=" + run.getUserProperties().getProperty(name));
      }
    }
    return new BuildTool(false, command);
  }

  private static void addFile(List<String> command, String option, File file) {
    if (file != null && file.isFile()) {
      command.addAll(Arrays.asList(option, file.getAbsolutePath()));
    }
  }
}
