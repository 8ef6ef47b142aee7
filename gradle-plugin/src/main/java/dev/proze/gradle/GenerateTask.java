package dev.proze.gradle;

import dev.proze.bridge.BuildModule;
import java.io.File;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.gradle.api.tasks.CacheableTask;
import org.gradle.api.tasks.IgnoreEmptyDirectories;
import org.gradle.api.tasks.InputFiles;
import org.gradle.api.tasks.OutputDirectories;
import org.gradle.api.tasks.OutputFiles;
import org.gradle.api.tasks.PathSensitive;
import org.gradle.api.tasks.PathSensitivity;

/** Turns the tests into parameterized tests, under {@code build/proze}. */
@CacheableTask
public abstract class GenerateTask extends TrackedTask {
  @InputFiles
  @IgnoreEmptyDirectories
  @PathSensitive(PathSensitivity.RELATIVE)
  public List<File> getCaptures() {
    List<File> captures = new ArrayList<>();
    Map<String, String> settings = getSettings().get();
    String paths =
        settings.getOrDefault("captures", "") + "," + settings.getOrDefault("mutations", "");
    for (String path : paths.split(",")) {
      if (!path.trim().isEmpty()) {
        captures.add(getRootDir().get().file(path.trim()).getAsFile());
      }
    }
    modules().forEach(module -> captures.add(new File(module.outputDir, AgentArgument.CAPTURES)));
    return captures;
  }

  /** A collection, since the file need not exist. */
  @InputFiles
  @PathSensitive(PathSensitivity.NONE)
  public List<File> getIgnoreList() {
    return Collections.singletonList(getRootDir().get().file(".prozeignore").getAsFile());
  }

  @OutputDirectories
  public Map<String, File> getSourceRoots() {
    return inEachOutputDir("ready", "puts", "findings");
  }

  @OutputFiles
  public Map<String, File> getReports() {
    Map<String, File> files =
        inEachOutputDir("report.json", "report.html", "summary.md", "inside.json");
    for (String ofBuild : new String[] {"ready.patch", "report.sarif", "code-quality.json"}) {
      files.put(ofBuild, getOutputDir().get().file(ofBuild).getAsFile());
    }
    return files;
  }

  /** Not the whole folder, which also holds the engine's cache and scratch space. */
  private Map<String, File> inEachOutputDir(String... names) {
    Map<String, File> files = new TreeMap<>();
    for (String name : names) {
      for (BuildModule module : modules()) {
        if (module.skipReason == null) {
          files.put(module.name + "/" + name, new File(module.outputDir, name));
        }
      }
      File shared = getOutputDir().get().file(name).getAsFile();
      if (!files.containsValue(shared)) {
        files.put(name, shared);
      }
    }
    return files;
  }
}
