package dev.proze.gradle;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import org.gradle.api.services.BuildService;
import org.gradle.api.services.BuildServiceParameters;

/**
 * Carries each project's description, by task path, to the task that calls the engine. It stays in
 * memory since it can hold secrets, and in JDK types since projects may load this class apart.
 */
public abstract class Descriptions
    implements BuildService<BuildServiceParameters.None>, Supplier<Map<String, byte[]>> {
  private final Map<String, byte[]> byTask = new ConcurrentHashMap<>();

  /** Gradle calls this. */
  public Descriptions() {}

  @Override
  public Map<String, byte[]> get() {
    return byTask;
  }

  @SuppressWarnings("unchecked")
  static Map<String, byte[]> in(Object service) {
    return ((Supplier<Map<String, byte[]>>) service).get();
  }
}
