package dev.proze.agent.privacy;

import dev.proze.agent.config.Rule;
import dev.proze.agent.config.Target;
import dev.proze.agent.config.TargetList;
import dev.proze.agent.value.Cell;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Matcher;

/** Applies the target list's privacy rules to a row, just as the engine does. */
public final class Screen {
  static final String SECRET_NAME = "secret-name";

  /** A shorter number after a secret's name is rather a length or a count. */
  private static final int SHORTEST_NUMBER = 3;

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

  /** The same for one value. What a name marks in it is known as a secret from now on. */
  String secretIn(Cell value) {
    Search search = new Search();
    value.walk(search);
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
      String text = leaf.text != null ? leaf.text : isNumber ? leaf.scalar.toString() : "";
      if (isMarked && !text.isEmpty() && isPrivate(text)) {
        // The target is likely to pass it on to others, whose names give nothing away.
        if (text.length() >= shortestSecret) {
          known.add(text);
        }
        found = found == null ? SECRET_NAME : found;
      } else if (found == null && !text.isEmpty()) {
        found = secretIn(text, isNumber, previous);
      }
      previous = isNumber ? "" : text;
    }
  }

  private String secretIn(String text, boolean isNumber, String previous) {
    Reading[] readings = isNumber ? new Reading[0] : Reading.both(text);
    for (Rule rule : list.rules) {
      if (rule.action.equals("dropNext")) {
        boolean mayBeSecret = !isNumber || text.length() >= SHORTEST_NUMBER;
        if (mayBeSecret && !previous.isEmpty() && isLabel(rule, previous) && isPrivate(text)) {
          return rule.name;
        }
      } else if (rule.drops()) {
        for (Reading reading : readings) {
          if (findsSecret(rule, reading, text)) {
            return rule.name;
          }
        }
      }
    }
    for (Reading reading : readings) {
      if (known.isAnyIn(reading.text)) {
        return SECRET_NAME;
      }
    }
    return null;
  }

  private static boolean isLabel(Rule rule, String text) {
    for (Reading reading : Reading.both(text)) {
      if (rule.matcher(reading.text).find()) {
        return true;
      }
    }
    return false;
  }

  private boolean findsSecret(Rule rule, Reading reading, String text) {
    if (rule.action.equals("dropSetting")) {
      for (String secret : secretSettings(rule)) {
        if (reading.text.contains(secret) && isPrivate(secret)) {
          return true;
        }
      }
      return false;
    }
    for (Matcher found = rule.matcher(reading.text); found.find(); ) {
      if (found.start() < found.end()
          && isPrivate(
              text.substring(
                  reading.originalStart(found.start()), reading.originalEnd(found.end())))) {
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

  /**
   * The first rule to claim a stretch of text has it. Check digits may fit by chance, so what has
   * them also takes whatever an overlapping claim has left.
   */
  private String withStandIns(String text, Set<String> used) {
    Replacement replacement = new Replacement(text);
    for (Reading reading : Reading.both(text)) {
      for (Rule rule : list.rules) {
        if (!rule.drops() && replace(rule, reading, text, replacement)) {
          used.add(rule.name);
        }
      }
    }
    return replacement.result();
  }

  private boolean replace(Rule rule, Reading reading, String text, Replacement replacement) {
    boolean mayOverlap = PersonalData.hasCheckDigits(rule.action);
    boolean hasReplaced = false;
    Matcher found = rule.matcher(reading.text);
    for (int from = 0; found.find(from); from = mayOverlap ? found.start() + 1 : found.end()) {
      int end = PersonalData.confirmedEnd(rule.action, reading.text, found.start(), found.end());
      if (end < 0) {
        continue;
      }
      int first = reading.originalStart(found.start());
      int last = reading.originalEnd(end);
      if (mayOverlap ? replacement.isPartlyFree(first, last) : replacement.isFree(first, last)) {
        if (isPrivate(text.substring(first, last))) {
          String piece = reading.text.substring(found.start(), end);
          replacement.put(reading, found.start(), end, StandIns.of(rule.action, piece));
          hasReplaced = true;
        }
        replacement.claim(first, last);
      }
    }
    return hasReplaced;
  }

  private boolean isPrivate(String text) {
    return files == null || !files.hold(text);
  }
}
