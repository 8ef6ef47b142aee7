package dev.proze.agent.privacy;

import dev.proze.agent.config.Rule;
import dev.proze.agent.config.Target;
import dev.proze.agent.config.TargetList;
import dev.proze.agent.value.Cell;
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
  private final SecretNames names;
  private final KnownSecrets known = new KnownSecrets();

  /** Null in the field, where everything is private. */
  private final ProjectFiles files;

  private volatile List<String> settings;

  public Screen(TargetList list, boolean isTest) {
    this.list = list;
    shortestSecret = list.limit("shortestSecret");
    names = new SecretNames(list.secretWords, list.holdsWholes() ? list.limit("labelWords") : 0);
    files = isTest ? new ProjectFiles(list.project()) : null;
  }

  /** The name of the first rule that finds a secret in the row, at any depth, or null. */
  public String secretIn(Target target, Cell row) {
    Search search = new Search();
    for (int position = 0; position < row.parts.size(); position++) {
      if (target.isCaptured(position)) {
        search.isInSecret = target.secretPositions.contains(position);
        row.parts.get(position).walk(search);
      }
    }
    return search.found;
  }

  /** Changes the row in place, and gives the names of the rules that did. */
  public Set<String> putInStandIns(Cell row) {
    Set<String> used = new TreeSet<>();
    row.walk(
        new Cell.Visitor() {
          @Override
          public void visit(Cell leaf, List<String> labels) {
            leaf.text = leaf.text == null ? null : withStandIns(leaf.text, used);
          }
        });
    return used;
  }

  private final class Search implements Cell.Visitor {
    boolean isInSecret;
    String found;
    private String previous = "";

    @Override
    public void visit(Cell leaf, List<String> labels) {
      boolean isNumber =
          leaf.scalar instanceof Short
              || leaf.scalar instanceof Integer
              || leaf.scalar instanceof Long;
      boolean isMarked = isInSecret || names.marks(labels, isNumber);
      String text =
          leaf.text != null ? leaf.text : isMarked && isNumber ? leaf.scalar.toString() : "";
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
