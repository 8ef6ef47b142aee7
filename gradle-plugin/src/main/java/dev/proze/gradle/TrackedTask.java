package dev.proze.gradle;

import java.io.File;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.gradle.api.tasks.Input;
import org.gradle.api.tasks.Nested;
import org.gradle.work.DisableCachingByDefault;

/** A goal whose result follows from the modules and the settings alone. */
@DisableCachingByDefault(because = "Its subclasses decide")
public abstract class TrackedTask extends EngineTask {
  /** These name places, or change only how fast the result comes. */
  private static final List<String> NO_INPUT =
      Arrays.asList("captures", "cache", "cacheSize", "nativeDir", "shards", "workers");

  @Input
  public Map<String, String> getSettingsThatCount() {
    return thatCount(getSettings().get());
  }

  static Map<String, String> thatCount(Map<String, String> given) {
    Map<String, String> settings = new TreeMap<>(given);
    settings.keySet().removeAll(NO_INPUT);
    return settings;
  }

  @Nested
  public List<ModuleInputs> getModules() {
    File rootDir = getRootDir().get().getAsFile();
    List<ModuleInputs> inputs = new ArrayList<>();
    modules().forEach(module -> inputs.add(new ModuleInputs(module, rootDir)));
    return inputs;
  }
}
