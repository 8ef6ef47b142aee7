package dev.proze.gradle;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import org.gradle.api.file.RegularFileProperty;
import org.gradle.api.tasks.OutputFile;
import org.gradle.api.tasks.TaskAction;
import org.gradle.work.DisableCachingByDefault;

/** Writes the target list for one project, and the JVM argument that makes its tests capture. */
@DisableCachingByDefault(because = "The argument holds absolute paths")
public abstract class PrepareAgentTask extends TrackedTask {
  @OutputFile
  public abstract RegularFileProperty getArgumentFile();

  @Override
  @TaskAction
  public void execute() {
    String argument = run();
    byte[] bytes = (argument == null ? "" : argument).getBytes(StandardCharsets.UTF_8);
    try {
      Files.write(getArgumentFile().get().getAsFile().toPath(), bytes);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
