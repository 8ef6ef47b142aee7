package dev.proze.gradle;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.util.Collections;
import org.gradle.api.file.DirectoryProperty;
import org.gradle.api.file.RegularFileProperty;
import org.gradle.api.provider.MapProperty;
import org.gradle.api.tasks.Input;
import org.gradle.api.tasks.Internal;
import org.gradle.api.tasks.OutputDirectory;
import org.gradle.process.CommandLineArgumentProvider;

/** Puts the agent on a test task's command line, without making its path an input. */
public abstract class AgentArgument implements CommandLineArgumentProvider {
  static final String CAPTURES = "test-captures";

  /** With the test task's own class path, these decide what is captured. */
  @Input
  public abstract MapProperty<String, String> getSettings();

  @Internal
  public abstract RegularFileProperty getArgumentFile();

  @OutputDirectory
  public abstract DirectoryProperty getCaptures();

  @Override
  public Iterable<String> asArguments() {
    try {
      byte[] bytes = Files.readAllBytes(getArgumentFile().get().getAsFile().toPath());
      return bytes.length == 0
          ? Collections.emptyList()
          : Collections.singleton(new String(bytes, StandardCharsets.UTF_8));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
