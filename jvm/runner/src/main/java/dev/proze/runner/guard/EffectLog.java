package dev.proze.runner.guard;

import dev.proze.runner.protocol.Effects;
import java.util.HashSet;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Pattern;

/** Collects what an unchanged test does outside its scratch space. */
public final class EffectLog {
  /** Counters, times, random numbers and UUIDs. */
  private static final Pattern RANDOM =
      Pattern.compile("\\p{XDigit}{8}(-\\p{XDigit}{4}){3}-\\p{XDigit}{12}|\\p{XDigit}{8,}|-?\\d+");

  /** A trailing slash marks a folder that the test made, and a star the random part of a name. */
  final Set<String> written = ConcurrentHashMap.newKeySet();

  final Set<String> endpoints = ConcurrentHashMap.newKeySet();
  final Set<String> commands = ConcurrentHashMap.newKeySet();

  /** Never leaves the JVM: each batch learns it from its first original. */
  final Set<String> lookedAt = ConcurrentHashMap.newKeySet();

  public EffectLog() {}

  public EffectLog(Effects known) {
    written.addAll(known.written);
    endpoints.addAll(known.endpoints);
    commands.addAll(known.commands);
  }

  /** All that either run did. Names that differ only in their random parts become one pattern. */
  public static EffectLog ofTwoRuns(EffectLog first, EffectLog second) {
    EffectLog all = new EffectLog();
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

  public void addAll(EffectLog other) {
    written.addAll(other.written);
    endpoints.addAll(other.endpoints);
    commands.addAll(other.commands);
    lookedAt.addAll(other.lookedAt);
  }

  public EffectLog without(EffectLog other) {
    EffectLog rest = new EffectLog();
    rest.addAll(this);
    rest.written.removeAll(other.written);
    rest.endpoints.removeAll(other.endpoints);
    rest.commands.removeAll(other.commands);
    return rest;
  }

  public Effects toEffects() {
    return new Effects(written, endpoints, commands);
  }
}
