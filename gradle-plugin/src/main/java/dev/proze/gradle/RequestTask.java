package dev.proze.gradle;

import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import org.gradle.api.provider.Property;
import org.gradle.api.tasks.Internal;
import org.gradle.api.tasks.TaskAction;
import org.gradle.api.tasks.UntrackedTask;

/** Describes the build to the {@code proze} command, which runs the engine itself. */
@UntrackedTask(because = "Each run of the command asks anew")
public abstract class RequestTask extends EngineTask {
  @Internal
  public abstract Property<String> getFile();

  @Override
  @TaskAction
  public void execute() {
    try {
      request().writeTo(new File(getFile().get()));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
