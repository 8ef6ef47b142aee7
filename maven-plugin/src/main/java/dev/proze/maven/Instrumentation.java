package dev.proze.maven;

import org.apache.maven.model.Plugin;
import org.apache.maven.plugin.MojoExecution;
import org.apache.maven.project.MavenProject;

/**
 * Keeps JaCoCo's offline instrumentation out of a build that only compiles for proze. Such a build
 * ends before the step that restores the classes, and JaCoCo would refuse them from then on.
 */
final class Instrumentation {
  private static final String PLUGIN = "org.jacoco:jacoco-maven-plugin";
  private static final String GOAL = "instrument";

  private Instrumentation() {}

  static void leaveOutOf(MojoExecution fork) {
    fork.getForkedExecutions()
        .values()
        .forEach(
            steps ->
                steps.removeIf(
                    step ->
                        step.getGoal().equals(GOAL) && step.getPlugin().getKey().equals(PLUGIN)));
  }

  static void leaveOutOf(MavenProject project) {
    Plugin jacoco = project.getPlugin(PLUGIN);
    if (jacoco != null) {
      jacoco.getExecutions().forEach(execution -> execution.removeGoal(GOAL));
    }
  }
}
