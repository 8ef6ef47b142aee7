package dev.proze.gradle;

import dev.proze.bridge.BuildModule.PitSettings;
import java.util.Collection;
import java.util.List;
import org.gradle.api.Project;
import org.gradle.api.provider.Provider;

/** Reads the {@code pitest { }} block, by name, since its plugin is no dependency of this one. */
final class PitReader {
  private PitReader() {}

  static void describe(Project project, PitSettings settings) {
    Object pit = project.getExtensions().findByName("pitest");
    if (pit != null) {
      read(pit, "TargetClasses", settings.targetClasses);
      read(pit, "ExcludedClasses", settings.excludedClasses);
      read(pit, "ExcludedMethods", settings.excludedMethods);
      read(pit, "AvoidCallsTo", settings.avoidCallsTo);
    }
  }

  private static void read(Object pit, String name, List<String> into) {
    Object value;
    try {
      value = pit.getClass().getMethod("get" + name).invoke(pit);
    } catch (ReflectiveOperationException notInThisVersion) {
      return;
    }
    value = value instanceof Provider ? ((Provider<?>) value).getOrNull() : value;
    if (value instanceof Collection) {
      ((Collection<?>) value).forEach(item -> into.add(item.toString()));
    }
  }
}
