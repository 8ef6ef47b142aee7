package dev.proze.gradle;

import dev.proze.bridge.Settings;
import java.lang.reflect.Method;
import java.util.Map;
import java.util.StringJoiner;
import java.util.TreeMap;
import org.gradle.api.Project;
import org.gradle.api.provider.Provider;

/** What the user set for a project: Gradle properties over its block over its parents' blocks. */
final class UserSettings {
  private final Map<String, String> values = new TreeMap<>();

  UserSettings(Project project) {
    readBlocks(project);
    values.putAll(
        Settings.in(project.getProviders().gradlePropertiesPrefixedBy(Settings.PREFIX).get()));
    for (Method getter : ProzeExtension.class.getMethods()) {
      // A bare -Pproze.dryRun arrives as empty text.
      if (getter.getGenericReturnType().getTypeName().contains("Boolean")) {
        values.replace(nameOf(getter), "", "true");
      }
    }
  }

  String testTask() {
    return values.getOrDefault("testTask", "test");
  }

  boolean capturesDuringTest() {
    return Boolean.parseBoolean(values.get("captureDuringTest")) && !skips();
  }

  boolean skips() {
    return Settings.skips(values);
  }

  /** Without skip, which each module carries as its own reason. */
  Map<String, String> forEngine() {
    Map<String, String> settings = new TreeMap<>(values);
    settings.remove("testTask");
    settings.remove("captureDuringTest");
    if (skips()) {
      settings.remove("skip");
    }
    return settings;
  }

  private void readBlocks(Project project) {
    if (project.getParent() != null) {
      readBlocks(project.getParent());
    }
    ProzeExtension block = project.getExtensions().findByType(ProzeExtension.class);
    for (Method getter : block == null ? new Method[0] : ProzeExtension.class.getMethods()) {
      try {
        String text = text(getter.invoke(block));
        if (!text.isEmpty()) {
          values.put(nameOf(getter), text);
        }
      } catch (ReflectiveOperationException e) {
        throw new IllegalStateException(e);
      }
    }
  }

  private static String nameOf(Method getter) {
    return Character.toLowerCase(getter.getName().charAt(3)) + getter.getName().substring(4);
  }

  private static String text(Object value) {
    if (value instanceof Provider) {
      return text(((Provider<?>) value).getOrNull());
    }
    if (value instanceof Iterable) {
      StringJoiner items = new StringJoiner(",");
      ((Iterable<?>) value).forEach(item -> items.add(item.toString()));
      return items.toString();
    }
    return value == null ? "" : value.toString();
  }
}
