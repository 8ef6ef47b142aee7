package dev.proze.agent.privacy;

import dev.proze.agent.config.Rule;
import dev.proze.agent.config.Target;
import dev.proze.agent.config.TargetList;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.regex.Matcher;

/** Applies the target list's privacy rules to a row, just as the engine does. */
public final class Screen {
  private static final String SECRET_NAME = "secret-name";

  private final TargetList list;
  private final int shortestSecret;
  private final KnownSecrets known = new KnownSecrets();

  /** Null in the field, where everything is private. */
  private final ProjectFiles files;

  private volatile List<String> settings;

  public Screen(TargetList list, boolean isTest) {
    this.list = list;
    shortestSecret = list.limit("shortestSecret");
    files = isTest ? new ProjectFiles(list.project()) : null;
  }

  /** The name of the first rule that finds a secret in the row, or null. */
  public String secretIn(Target target, Object[] row) {
    String found = null;
    String previous = "";
    for (int position = 0; position < row.length; position++) {
      Object value = row[position];
      boolean isMarked = value != null && target.secretPositions.contains(position);
      String text = value instanceof String || isMarked ? value.toString() : "";
      if (isMarked && !text.isEmpty() && isPrivate(text)) {
        // The target is likely to pass it on to others, whose names give nothing away.
        if (text.length() >= shortestSecret) {
          known.add(text);
        }
        found = found == null ? SECRET_NAME : found;
      } else if (found == null && !text.isEmpty()) {
        found = secretIn(text, previous);
      }
      previous = text;
    }
    return found;
  }

  /** Changes the row in place, and gives the names of the rules that did. */
  public Set<String> putInStandIns(Object[] row) {
    Set<String> used = new TreeSet<>();
    for (int position = 0; position < row.length; position++) {
      if (row[position] instanceof String) {
        row[position] = withStandIns((String) row[position], used);
      }
    }
    return used;
  }

  private String secretIn(String text, String previous) {
    for (Rule rule : list.rules) {
      if (rule.drops() && findsSecret(rule, text, previous)) {
        return rule.name;
      }
    }
    return known.isAnyIn(text) ? SECRET_NAME : null;
  }

  private boolean findsSecret(Rule rule, String text, String previous) {
    if (rule.action.equals("dropNext")) {
      return !previous.isEmpty() && rule.matcher(previous).find() && isPrivate(text);
    } else if (rule.action.equals("dropSetting")) {
      for (String secret : secretSettings(rule)) {
        if (text.contains(secret) && isPrivate(secret)) {
          return true;
        }
      }
      return false;
    }
    for (Matcher found = rule.matcher(text); found.find(); ) {
      if (isPrivate(found.group())) {
        return true;
      }
    }
    return false;
  }

  /** The values of the environment variables and system properties that the rule names. */
  private List<String> secretSettings(Rule rule) {
    if (settings == null) {
      List<Map.Entry<?, ?>> all = new ArrayList<>(System.getenv().entrySet());
      all.addAll(((Map<?, ?>) System.getProperties().clone()).entrySet());
      List<String> secrets = new ArrayList<>();
      for (Map.Entry<?, ?> setting : all) {
        if (setting.getKey() instanceof String && setting.getValue() instanceof String) {
          String value = (String) setting.getValue();
          if (value.length() >= shortestSecret && rule.matcher((String) setting.getKey()).find()) {
            secrets.add(value);
          }
        }
      }
      settings = secrets;
    }
    return settings;
  }

  /** The first rule to claim a stretch of text has it. */
  private String withStandIns(String text, Set<String> used) {
    TreeMap<Integer, Claim> claims = new TreeMap<>(Collections.<Integer>reverseOrder());
    for (Rule rule : list.rules) {
      for (Matcher found = rule.drops() ? null : rule.matcher(text);
          found != null && found.find(); ) {
        int end = PersonalData.confirmedEnd(rule.action, text, found.start(), found.end());
        Map.Entry<Integer, Claim> before = claims.higherEntry(end);
        if (end >= 0 && (before == null || before.getValue().end <= found.start())) {
          String piece = text.substring(found.start(), end);
          if (isPrivate(piece)) {
            piece = StandIns.of(rule.action, piece);
            used.add(rule.name);
          }
          claims.put(found.start(), new Claim(end, piece));
        }
      }
    }
    StringBuilder replaced = new StringBuilder(text);
    for (Map.Entry<Integer, Claim> claim : claims.entrySet()) {
      replaced.replace(claim.getKey(), claim.getValue().end, claim.getValue().text);
    }
    return replaced.toString();
  }

  private boolean isPrivate(String text) {
    return files == null || !files.hold(text);
  }

  private static final class Claim {
    final int end;
    final String text;

    Claim(int end, String text) {
      this.end = end;
      this.text = text;
    }
  }
}
