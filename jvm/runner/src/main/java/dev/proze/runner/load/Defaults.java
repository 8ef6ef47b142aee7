package dev.proze.runner.load;

import java.io.PrintStream;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Properties;
import java.util.Set;
import java.util.TimeZone;
import java.util.TreeSet;

/** The JVM's own settings at one moment, which every later test of a build shares. */
public final class Defaults {
  private static final String LOCALE = "the default locale";
  private static final String ZONE = "the default time zone";
  private static final String OUT = "System.out";
  private static final String ERR = "System.err";
  private static final String PROPERTY = "the system property ";

  /** By the words that name them to a user. */
  private final Map<String, Object> values = new HashMap<>();

  public Defaults() {
    values.put(LOCALE, Locale.getDefault());
    values.put(ZONE, TimeZone.getDefault());
    values.put(OUT, System.out);
    values.put(ERR, System.err);
    Properties all = System.getProperties();
    all.stringPropertyNames().forEach(name -> values.put(PROPERTY + name, all.getProperty(name)));
  }

  /** Those that are otherwise now, sorted. */
  public Set<String> changed() {
    Map<String, Object> now = new Defaults().values;
    Set<String> names = new TreeSet<>(now.keySet());
    names.addAll(values.keySet());
    names.removeIf(name -> Objects.equals(now.get(name), values.get(name)));
    return names;
  }

  public void restore(Set<String> names) {
    for (String name : names) {
      Object value = values.get(name);
      if (name.equals(LOCALE)) {
        Locale.setDefault((Locale) value);
      } else if (name.equals(ZONE)) {
        TimeZone.setDefault((TimeZone) value);
      } else if (name.equals(OUT)) {
        System.setOut((PrintStream) value);
      } else if (name.equals(ERR)) {
        System.setErr((PrintStream) value);
      } else if (value == null) {
        System.clearProperty(name.substring(PROPERTY.length()));
      } else {
        System.setProperty(name.substring(PROPERTY.length()), (String) value);
      }
    }
  }
}
