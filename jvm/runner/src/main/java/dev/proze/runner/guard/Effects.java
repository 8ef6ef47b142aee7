package dev.proze.runner.guard;

import com.eclipsesource.json.Json;
import com.eclipsesource.json.JsonObject;
import dev.proze.runner.Messages;
import java.util.HashSet;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Pattern;

/** What an unchanged test did outside its scratch space. */
public final class Effects {
  /** Counters, times, random numbers and UUIDs. */
  private static final Pattern RANDOM =
      Pattern.compile("\\p{XDigit}{8}(-\\p{XDigit}{4}){3}-\\p{XDigit}{12}|\\p{XDigit}{8,}|-?\\d+");

  /** A trailing slash marks a folder that the test made, and a star the random part of a name. */
  final Set<String> written = ConcurrentHashMap.newKeySet();

  final Set<String> endpoints = ConcurrentHashMap.newKeySet();
  final Set<String> commands = ConcurrentHashMap.newKeySet();

  /** Never leaves the JVM: each batch learns it from its first original. */
  final Set<String> lookedAt = ConcurrentHashMap.newKeySet();

  public Effects() {}

  public Effects(JsonObject message) {
    written.addAll(Messages.strings(message, "written"));
    endpoints.addAll(Messages.strings(message, "endpoints"));
    commands.addAll(Messages.strings(message, "commands"));
  }

  /** All that either run did. Names that differ only in their random parts become one pattern. */
  public static Effects ofTwoRuns(Effects first, Effects second) {
    Effects all = new Effects();
    all.addAll(first);
    all.addAll(second);
    Set<String> patterns = patterns(first.without(second).written);
    patterns.retainAll(patterns(second.without(first).written));
    all.written.removeIf(path -> patterns.contains(pattern(path)));
    all.written.addAll(patterns);
    return all;
  }

  static String pattern(String text) {
    return RANDOM.matcher(text).replaceAll("*");
  }

  private static Set<String> patterns(Set<String> paths) {
    Set<String> patterns = new HashSet<>();
    paths.forEach(path -> patterns.add(pattern(path)));
    return patterns;
  }

  public void addAll(Effects other) {
    written.addAll(other.written);
    endpoints.addAll(other.endpoints);
    commands.addAll(other.commands);
    lookedAt.addAll(other.lookedAt);
  }

  public Effects without(Effects other) {
    Effects rest = new Effects();
    rest.addAll(this);
    rest.written.removeAll(other.written);
    rest.endpoints.removeAll(other.endpoints);
    rest.commands.removeAll(other.commands);
    return rest;
  }

  public JsonObject toJson() {
    return Json.object()
        .add("written", Messages.array(written))
        .add("endpoints", Messages.array(endpoints))
        .add("commands", Messages.array(commands));
  }
}
