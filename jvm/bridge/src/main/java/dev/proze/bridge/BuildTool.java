package dev.proze.bridge;

import java.io.File;
import java.util.List;

/** How to run this build again. The public fields mirror {@code request.rs}. */
public final class BuildTool {
  public final boolean isGradle;
  public final List<String> command;
  public final File javaHome = JavaHomes.current();

  public BuildTool(boolean isGradle, List<String> command) {
    this.isGradle = isGradle;
    this.command = command;
  }

  /** The path of a start script in the {@code bin} of an installation. */
  public static String launcher(File home, String name, String windowsEnding) {
    return new File(home, "bin/" + name + (File.separatorChar == '\\' ? windowsEnding : ""))
        .getPath();
  }
}
