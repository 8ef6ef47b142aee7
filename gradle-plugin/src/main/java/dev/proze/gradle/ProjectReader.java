package dev.proze.gradle;

import dev.proze.bridge.BuildModule;
import dev.proze.bridge.JUnitJars;
import dev.proze.bridge.Settings;
import java.io.File;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.gradle.api.InvalidUserDataException;
import org.gradle.api.Project;
import org.gradle.api.Task;
import org.gradle.api.artifacts.Configuration;
import org.gradle.api.artifacts.ModuleVersionIdentifier;
import org.gradle.api.artifacts.ResolvableDependencies;
import org.gradle.api.artifacts.component.ProjectComponentIdentifier;
import org.gradle.api.artifacts.result.ResolvedComponentResult;
import org.gradle.api.file.FileCollection;
import org.gradle.api.tasks.SourceSet;
import org.gradle.api.tasks.SourceSetContainer;
import org.gradle.api.tasks.compile.JavaCompile;
import org.gradle.api.tasks.testing.Test;

/** Turns a configured Gradle project into a module of the request. */
final class ProjectReader {
  private final Project project;
  private final SourceSetContainer sourceSets;
  private final Test test;
  private final SourceSet tests;
  private final String skipReason;

  ProjectReader(Project project) {
    this.project = project;
    UserSettings settings = new UserSettings(project);
    sourceSets = project.getExtensions().findByType(SourceSetContainer.class);
    Task task = project.getTasks().findByName(settings.testTask());
    if (task != null && !(task instanceof Test) && sourceSets != null) {
      throw new InvalidUserDataException(
          task.getPath() + " is no Test task. Name one in proze.testTask");
    }
    test = sourceSets == null ? null : (Test) task;
    tests = test == null ? null : sourceSetOf(test);
    if (settings.skips()) {
      skipReason = Settings.SKIPPED;
    } else if (sourceSets == null) {
      skipReason = "it is no Java project";
    } else if (tests == null) {
      skipReason = "it has no task '" + settings.testTask() + "' that runs a source set";
    } else {
      skipReason = test.getEnabled() ? null : "the build skips its tests";
    }
  }

  static File outputDir(Project project) {
    return project.getLayout().getBuildDirectory().dir("proze").get().getAsFile();
  }

  /** Needs no task to run and no dependency to be resolved. */
  BuildModule outline() {
    BuildModule module = new BuildModule();
    module.name = project.getParent() == null ? project.getName() : project.getPath().substring(1);
    module.baseDir = project.getProjectDir();
    module.outputDir = outputDir(project);
    module.skipReason = skipReason;
    SourceSet main = sourceSets == null ? null : sourceSets.findByName("main");
    if (main != null) {
      module.mainSources.addAll(main.getAllJava().getSrcDirs());
      module.mainClasses.addAll(main.getOutput().getClassesDirs().getFiles());
    }
    if (skipReason == null) {
      module.testSources.addAll(tests.getJava().getSrcDirs());
      tests.getAllJava().getSrcDirs().stream()
          .filter(root -> !module.testSources.contains(root))
          .forEach(module.testSources::add);
      module.testClasses.addAll(test.getTestClassesDirs().getFiles());
      module.compiler.encoding = compileTask().getOptions().getEncoding();
    }
    return module;
  }

  /** Returns what must be built before the task runs. */
  Object configure(DescribeTask task) {
    task.getCompiled().set(true);
    task.getOutline().set(project.provider(() -> described().toBytes()));
    if (skipReason == null) {
      task.getClassPath().setFrom(test.getClasspath());
      task.getCompileClassPath().setFrom(compileTask().getClasspath());
      FileCollection processors = compileTask().getOptions().getAnnotationProcessorPath();
      task.getProcessorPath().setFrom(processors == null ? project.files() : processors);
      task.getCandidates().setFrom(test.getCandidateClassFiles());
      task.getSiblings().setFrom(siblings());
      task.getArgumentProviders().set(TestReader.argumentProviders(test));
      return project.files(test.getClasspath(), test.getTestClassesDirs());
    }
    return Collections.emptyList();
  }

  private BuildModule described() {
    BuildModule module = outline();
    PitReader.describe(project, module.pit);
    if (skipReason == null) {
      JUnitJars junit = new JUnitJars(versions());
      TestReader.describe(test, junit, module.test);
      JavaCompile compile = compileTask();
      File home = compile.getJavaCompiler().get().getMetadata().getInstallationPath().getAsFile();
      module.compiler.javaHome = home.equals(module.test.javaHome) ? null : home;
      // Groovy scripts put GStrings in this list.
      for (Object argument : (List<?>) compile.getOptions().getAllCompilerArgs()) {
        module.compiler.arguments.add(argument.toString());
      }
      module.launcherClassPath.addAll(resolve(junit.launcher()));
    }
    return module;
  }

  private SourceSet sourceSetOf(Test task) {
    FileCollection classes = task.getTestClassesDirs();
    Set<File> folders = classes == null ? Collections.emptySet() : classes.getFiles();
    return sourceSets.stream()
        .filter(
            each -> !Collections.disjoint(each.getOutput().getClassesDirs().getFiles(), folders))
        .findFirst()
        .orElse(null);
  }

  private JavaCompile compileTask() {
    return (JavaCompile) project.getTasks().getByName(tests.getCompileJavaTaskName());
  }

  private ResolvableDependencies runtime() {
    String name = tests.getRuntimeClasspathConfigurationName();
    return project.getConfigurations().getByName(name).getIncoming();
  }

  private FileCollection siblings() {
    return runtime()
        .artifactView(view -> view.componentFilter(id -> id instanceof ProjectComponentIdentifier))
        .getFiles();
  }

  private Map<String, String> versions() {
    Map<String, String> versions = new HashMap<>();
    for (ResolvedComponentResult each : runtime().getResolutionResult().getAllComponents()) {
      ModuleVersionIdentifier id = each.getModuleVersion();
      if (id != null) {
        versions.put(id.getGroup() + ":" + id.getName(), id.getVersion());
      }
    }
    return versions;
  }

  private Set<File> resolve(List<String> coordinates) {
    Configuration jars = project.getConfigurations().detachedConfiguration();
    jars.setTransitive(false);
    coordinates.forEach(jar -> jars.getDependencies().add(project.getDependencies().create(jar)));
    return jars.getIncoming().getFiles().getFiles();
  }
}
