package dev.proze.gradle;

import org.gradle.api.Task;
import org.gradle.api.specs.Spec;

/** Holds for a task of the engine that takes all code, and not just what changed in git. */
final class WithoutSince implements Spec<Task> {
  @Override
  public boolean isSatisfiedBy(Task task) {
    return ((EngineTask) task).getSettings().get().getOrDefault("since", "").trim().isEmpty();
  }
}
