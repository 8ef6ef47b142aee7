package dev.proze.gradle;

import dev.proze.bridge.BuildModule;
import dev.proze.bridge.Frameworks;
import java.io.File;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.gradle.api.DefaultTask;
import org.gradle.api.file.ConfigurableFileCollection;
import org.gradle.api.provider.ListProperty;
import org.gradle.api.provider.Property;
import org.gradle.api.tasks.Internal;
import org.gradle.api.tasks.TaskAction;
import org.gradle.api.tasks.UntrackedTask;
import org.gradle.process.CommandLineArgumentProvider;

/** Describes one project. Only a project's own task may resolve its dependencies. */
@UntrackedTask(because = "Its result lives in memory")
public abstract class DescribeTask extends DefaultTask {
  /** What is known before any task has run, as {@link BuildModule#toBytes}. */
  @Internal
  public abstract Property<byte[]> getOutline();

  @Internal
  public abstract ConfigurableFileCollection getClassPath();

  @Internal
  public abstract ConfigurableFileCollection getCompileClassPath();

  @Internal
  public abstract ConfigurableFileCollection getProcessorPath();

  /** The class files that the test task's patterns and closures choose. */
  @Internal
  public abstract ConfigurableFileCollection getCandidates();

  @Internal
  public abstract ConfigurableFileCollection getSiblings();

  @Internal
  public abstract ListProperty<CommandLineArgumentProvider> getArgumentProviders();

  /** Whether the tests have been compiled by the time this runs. */
  @Internal
  public abstract Property<Boolean> getCompiled();

  @Internal
  public abstract Property<Object> getDescriptions();

  @TaskAction
  public void describe() {
    BuildModule module = BuildModule.fromBytes(getOutline().get());
    if (module.skipReason == null && getCompiled().getOrElse(false)) {
      complete(module);
    }
    Descriptions.in(getDescriptions().get()).put(getPath(), module.toBytes());
    setDidWork(false);
  }

  private ArrayList<String> listedClasses(List<File> roots) {
    ArrayList<String> names = new ArrayList<>();
    for (File file : getCandidates().getFiles()) {
      for (File root : roots) {
        if (file.toPath().startsWith(root.toPath()) && file.getName().endsWith(".class")) {
          String path = root.toPath().relativize(file.toPath()).toString();
          names.add(path.replaceFirst("\\.class$", "").replace(File.separatorChar, '.'));
        }
      }
    }
    Collections.sort(names);
    return names;
  }

  private void complete(BuildModule module) {
    // Gradle has a folder for each language, whether it is used or not.
    module.mainClasses.removeIf(folder -> !folder.exists());
    module.testClasses.removeIf(folder -> !folder.exists());
    if (module.testClasses.isEmpty()
        && !Frameworks.isAnyAmong(getCompileClassPath().getFiles().stream())) {
      module.skipReason = "it has no tests";
    }
    module.classPath.addAll(getClassPath().getFiles());
    module.compileOnlyClassPath.addAll(getCompileClassPath().getFiles());
    module.compileOnlyClassPath.removeAll(module.classPath);
    module.runtimeOnlyClassPath.addAll(module.classPath);
    module.runtimeOnlyClassPath.removeAll(getCompileClassPath().getFiles());
    module.runtimeOnlyClassPath.removeAll(module.testClasses);
    module.test.listedClasses = listedClasses(module.testClasses);
    module.siblingClasses.addAll(getSiblings().getFiles());
    module.siblingClasses.removeIf(jar -> jar.getName().endsWith("-test-fixtures.jar"));
    module.compiler.processorPath.addAll(getProcessorPath().getFiles());
    if (module.compiler.processorPath.isEmpty()) {
      // Unlike javac, Gradle looks for no processors on the class path.
      module.compiler.arguments.add("-proc:none");
    }
    List<String> arguments = module.test.jvmArguments;
    getArgumentProviders().get().forEach(each -> each.asArguments().forEach(arguments::add));
    // Gradle uses the module path only for tests that are a module themselves.
    module.test.useModulePath &=
        module.testClasses.stream()
            .anyMatch(folder -> new File(folder, "module-info.class").isFile());
  }
}
