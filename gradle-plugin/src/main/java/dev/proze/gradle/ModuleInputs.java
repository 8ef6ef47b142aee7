package dev.proze.gradle;

import dev.proze.bridge.BuildModule;
import dev.proze.bridge.Json;
import java.io.File;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.gradle.api.Named;
import org.gradle.api.tasks.Classpath;
import org.gradle.api.tasks.IgnoreEmptyDirectories;
import org.gradle.api.tasks.Input;
import org.gradle.api.tasks.InputFiles;
import org.gradle.api.tasks.PathSensitive;
import org.gradle.api.tasks.PathSensitivity;

/** What a module's results depend on, in a form that is the same in any checkout. */
public final class ModuleInputs implements Named {
  private final BuildModule module;
  private final File rootDir;

  ModuleInputs(BuildModule module, File rootDir) {
    this.module = module;
    this.rootDir = rootDir;
  }

  @Input
  @Override
  public String getName() {
    return module.name;
  }

  @Input
  public String getSettings() {
    String settings = Json.of(Arrays.asList(module.compiler.arguments, module.test));
    settings += module.skipReason + " " + module.compiler.encoding;
    return withoutPath(withoutPath(settings, rootDir), module.test.javaHome);
  }

  @Classpath
  public List<File> getClassPath() {
    return all(
        module.classPath,
        module.mainClasses,
        module.compileOnlyClassPath,
        module.launcherClassPath,
        module.compiler.processorPath);
  }

  @InputFiles
  @IgnoreEmptyDirectories
  @PathSensitive(PathSensitivity.RELATIVE)
  public List<File> getSources() {
    return all(module.mainSources, module.testSources, module.test.suiteFiles);
  }

  /** A JDK's {@code release} file names its vendor and version, wherever it is installed. */
  @InputFiles
  @PathSensitive(PathSensitivity.NONE)
  public List<File> getJdks() {
    List<File> releases = new ArrayList<>();
    for (File home : Arrays.asList(module.test.javaHome, module.compiler.javaHome)) {
      if (home != null) {
        releases.add(new File(home, "release"));
      }
    }
    return releases;
  }

  private static String withoutPath(String json, File path) {
    String quoted = path == null ? "\"\"" : Json.of(path);
    return json.replace(quoted.substring(1, quoted.length() - 1), "");
  }

  @SafeVarargs
  private final List<File> all(List<File>... lists) {
    List<File> files = new ArrayList<>();
    for (List<File> list : lists) {
      files.addAll(list);
    }
    // The tests of a skipped module may not have been built, and nothing depends on them.
    return module.skipReason == null ? files : new ArrayList<>();
  }
}
