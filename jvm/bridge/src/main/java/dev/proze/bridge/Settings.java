package dev.proze.bridge;

import java.util.Map;
import java.util.TreeMap;

/** Finds the user's settings among a build's properties. The engine judges names and values. */
public final class Settings {
  public static final String PREFIX = "proze.";

  /** The system property with which the {@code proze} command asks for a request file. */
  public static final String REQUEST_FILE = PREFIX + "request.file";

  public static final String SKIPPED = "proze.skip is set";

  private Settings() {}

  /** Leaves out what builds keep for themselves: {@code proze.version}, {@code proze.a.b}. */
  public static Map<String, String> in(Map<?, ?> properties) {
    Map<String, String> settings = new TreeMap<>();
    properties.forEach(
        (key, value) -> {
          if (value != null && key.toString().startsWith(PREFIX)) {
            String name = key.toString().substring(PREFIX.length());
            if (!name.equals("version") && !name.contains(".")) {
              settings.put(name, value.toString());
            }
          }
        });
    return settings;
  }

  /** Known before the engine loads, so that skipping works on any platform and compiles nothing. */
  public static boolean skips(Map<String, String> settings) {
    return Boolean.parseBoolean(settings.get("skip"));
  }
}
