package dev.proze.maven;

import dev.proze.bridge.Settings;
import java.lang.reflect.Field;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.apache.maven.execution.MavenSession;
import org.apache.maven.plugin.AbstractMojo;
import org.apache.maven.plugins.annotations.Parameter;
import org.apache.maven.project.MavenProject;

/**
 * Lets a POM give each setting in the plugin's configuration. Meanings, defaults and checks are the
 * engine's, and a {@code proze.NAME} property needs no field here.
 */
abstract class SettingsMojo extends AbstractMojo {
  @Parameter private List<String> captures;
  @Parameter private String from;
  @Parameter private String rows;
  @Parameter private List<String> tests;
  @Parameter private List<String> targets;
  @Parameter private List<String> exclude;
  @Parameter private String since;
  @Parameter private List<String> packages;
  @Parameter private String keep;
  @Parameter private String prove;
  @Parameter private List<String> mutations;
  @Parameter private String work;
  @Parameter private String search;
  @Parameter private String derive;
  @Parameter private String record;
  @Parameter private String calls;
  @Parameter private String coverage;
  @Parameter private String place;
  @Parameter private String network;
  @Parameter private String failOnFindings;
  @Parameter private String failOnSurvivors;
  @Parameter private String privacyPatterns;
  @Parameter private List<String> privacyNames;
  @Parameter private List<String> privacyExclude;
  @Parameter private List<String> privacyOff;
  @Parameter private String workers;
  @Parameter private String cache;
  @Parameter private String cacheSize;
  @Parameter private String shard;
  @Parameter private List<String> shards;
  @Parameter private String planOnly;
  @Parameter private String top;
  @Parameter private String check;
  @Parameter private String dryRun;
  @Parameter private String nativeDir;
  @Parameter private String debug;
  @Parameter private String skip;

  /** The command line wins over the configuration, and that over the POM's properties. */
  static Map<String, String> settings(
      MavenSession session, MavenProject project, Map<String, String> configured) {
    Map<String, String> settings = Settings.in(project.getProperties());
    settings.putAll(configured);
    settings.putAll(Settings.in(session.getUserProperties()));
    return settings;
  }

  final Map<String, String> configured() {
    Map<String, String> configured = new TreeMap<>();
    for (Field field : SettingsMojo.class.getDeclaredFields()) {
      Object value = field.isSynthetic() ? null : valueOf(field);
      if (value instanceof List) {
        value = ((List<?>) value).stream().map(String::valueOf).collect(Collectors.joining(","));
      }
      if (value != null && !value.equals("")) {
        configured.put(field.getName(), value.toString());
      }
    }
    return configured;
  }

  private Object valueOf(Field field) {
    try {
      return field.get(this);
    } catch (IllegalAccessException e) {
      throw new IllegalStateException(e);
    }
  }
}
