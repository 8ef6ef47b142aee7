package dev.proze.gradle;

import dev.proze.bridge.Settings;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.Callable;
import org.gradle.api.Plugin;
import org.gradle.api.Project;
import org.gradle.api.Task;
import org.gradle.api.execution.TaskExecutionGraph;
import org.gradle.api.provider.Provider;
import org.gradle.api.tasks.TaskProvider;
import org.gradle.api.tasks.testing.Test;

/** Adds proze to a project and those below it. A task covers its project and those below it. */
public final class ProzePlugin implements Plugin<Project> {
  private static final String DESCRIBE = "prozeDescribe";
  private static final String OUTLINE = "prozeOutline";
  private static final String PREPARE = "prozePrepareAgent";

  private Project project;
  private Provider<Descriptions> descriptions;

  @Override
  public void apply(Project target) {
    if (target.getExtensions().findByName("proze") != null) {
      // An init script has met a build that brings its own copy of the plugin.
      return;
    }
    project = target;
    project.getExtensions().create("proze", ProzeExtension.class);
    descriptions =
        project
            .getGradle()
            .getSharedServices()
            .registerIfAbsent("proze", Descriptions.class, spec -> {});
    registerDescribers();
    registerGoals();
    if (project.getState().getExecuted()) {
      hookIntoTests();
    } else {
      // Late, so that the agent comes after JaCoCo's, which checksums classes.
      project.afterEvaluate(evaluated -> hookIntoTests());
    }
    project
        .getChildProjects()
        .values()
        .forEach(child -> child.getPluginManager().apply(ProzePlugin.class));
  }

  private void registerDescribers() {
    describer(OUTLINE)
        .configure(
            task ->
                task.getOutline()
                    .set(project.provider(() -> new ProjectReader(project).outline().toBytes())));
    // Gradle asks for dependencies once all scripts have run, even if one of them realized the
    // task.
    describer(DESCRIBE)
        .configure(
            task ->
                task.dependsOn(
                    (Callable<Object>) () -> new ProjectReader(project).configure(task)));
  }

  private TaskProvider<DescribeTask> describer(String name) {
    return project
        .getTasks()
        .register(
            name,
            DescribeTask.class,
            task -> {
              task.usesService(descriptions);
              task.getDescriptions().set(descriptions);
            });
  }

  private void registerGoals() {
    goal(
            "prozeGenerate",
            GenerateTask.class,
            "generate",
            DESCRIBE,
            "Turns the tests into parameterized tests.")
        .configure(
            task -> {
              task.mustRunAfter((Callable<Object>) this::capturingTasks);
              // What a revision stands for is no input that Gradle can see.
              task.getOutputs().upToDateWhen(new WithoutSince());
              task.getOutputs().cacheIf("'since' is not set", new WithoutSince());
            });
    goal(
        "prozeTargets",
        TargetsTask.class,
        "targets",
        DESCRIBE,
        "Writes the target list and the agent.");
    goal("prozeMerge", EngineTask.class, "merge", DESCRIBE, "Joins the results of shards.");
    goal(
            "prozeApply",
            EngineTask.class,
            "apply",
            OUTLINE,
            "Copies ready tests into the source tree.")
        .configure(task -> task.mustRunAfter("prozeGenerate", "prozeMerge"));
    goal(
        "prozeRefresh",
        EngineTask.class,
        "refresh",
        DESCRIBE,
        "Renews the recorded values of the applied tests that fail.");
    Provider<String> file = project.getProviders().systemProperty(Settings.REQUEST_FILE);
    if (file.isPresent()) {
      // The command puts its own goal in.
      goal("prozeRequest", RequestTask.class, "generate", DESCRIBE, null)
          .configure(task -> task.getFile().set(file));
      goal("prozeRequestOutline", RequestTask.class, "apply", OUTLINE, null)
          .configure(task -> task.getFile().set(file));
    }
  }

  private <T extends EngineTask> TaskProvider<T> goal(
      String name, Class<T> type, String goal, String describer, String description) {
    return project
        .getTasks()
        .register(
            name,
            type,
            task -> {
              task.setGroup("proze");
              task.setDescription(description);
              connect(task, goal, paths(project.getAllprojects(), describer));
              project.getGradle().getTaskGraph().whenReady(graph -> yieldToAncestors(task, graph));
            });
  }

  private void connect(EngineTask task, String goal, List<String> members) {
    task.getGoal().set(goal);
    task.getSettings().set(project.provider(() -> new UserSettings(project).forEngine()));
    task.getRootDir().set(project.getRootProject().getLayout().getProjectDirectory());
    task.getOutputDir().set(project.getLayout().getBuildDirectory().dir("proze"));
    task.getCommand().set(GradleCommand.of(project.getGradle()));
    task.getMembers().set(members);
    task.dependsOn(members);
    task.usesService(descriptions);
    task.getDescriptions().set(descriptions);
  }

  /** A task named without a path runs in every project; only the highest needs to. */
  private void yieldToAncestors(Task task, TaskExecutionGraph graph) {
    for (Project above = project.getParent(); above != null; above = above.getParent()) {
      if (graph.hasTask(above.absoluteProjectPath(task.getName()))) {
        task.setEnabled(false);
      }
    }
  }

  private List<String> capturingTasks() {
    List<String> tasks = new ArrayList<>();
    for (Project each : project.getAllprojects()) {
      if (each.getTasks().getNames().contains(PREPARE)) {
        tasks.add(each.absoluteProjectPath(PREPARE));
        tasks.add(each.absoluteProjectPath(new UserSettings(each).testTask()));
      }
    }
    return tasks;
  }

  private void hookIntoTests() {
    UserSettings settings = new UserSettings(project);
    if (!settings.capturesDuringTest()
        || !project.getTasks().withType(Test.class).getNames().contains(settings.testTask())) {
      return;
    }
    AgentArgument agent = project.getObjects().newInstance(AgentArgument.class);
    agent
        .getArgumentFile()
        .set(project.getLayout().getBuildDirectory().file("tmp/proze/agent-argument.txt"));
    agent
        .getCaptures()
        .set(project.getLayout().getBuildDirectory().dir("proze/" + AgentArgument.CAPTURES));
    agent.getSettings().set(TrackedTask.thatCount(settings.forEngine()));
    TaskProvider<PrepareAgentTask> prepare =
        project.getTasks().register(PREPARE, PrepareAgentTask.class);
    prepare.configure(
        task -> {
          connect(task, "prepare-agent", paths(Collections.singleton(project), DESCRIBE));
          task.getArgumentFile().set(agent.getArgumentFile());
        });
    project
        .getTasks()
        .named(settings.testTask(), Test.class)
        .configure(
            test -> {
              test.dependsOn(prepare);
              test.getJvmArgumentProviders().add(agent);
            });
  }

  private static List<String> paths(Collection<Project> projects, String task) {
    List<String> paths = new ArrayList<>();
    projects.forEach(each -> paths.add(each.absoluteProjectPath(task)));
    return paths;
  }
}
