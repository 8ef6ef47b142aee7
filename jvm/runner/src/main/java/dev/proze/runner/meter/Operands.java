package dev.proze.runner.meter;

import dev.proze.hook.Comparisons;
import dev.proze.runner.protocol.Comparison;
import dev.proze.runner.protocol.Value;
import java.lang.reflect.Field;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;

/** The operands that one trial's comparisons had. It runs no application code. */
public final class Operands implements Comparisons.Listener {
  private static final int MOST_OF_A_PLACE = 4;
  private static final int MOST_CONSTANTS = 12;
  private static final int MOST_TEXTS = 120;
  private static final int MOST_COMPARISONS = 400;
  private static final int LONGEST_TEXT = 80;

  /** These hold their elements themselves. */
  private static final Pattern CONTAINERS =
      Pattern.compile(
          "java\\.util\\.(concurrent\\.Concurrent\\w+|Array\\w+|Linked\\w+|Hash\\w+|Tree\\w+"
              + "|Properties|ImmutableCollections|Collections\\$Singleton\\w+)(\\$\\w+)*");

  private static final List<String> CLASS_OF_PLACE = new ArrayList<>();
  private static final List<Integer> LINE_OF_PLACE = new ArrayList<>();

  private final Thread owner = Thread.currentThread();
  private final Set<Comparison> seen = new LinkedHashSet<>();
  private final Map<Integer, Integer> counts = new HashMap<>();
  private final Set<Integer> tied = new HashSet<>();
  private final Set<Object> texts = new HashSet<>();

  static synchronized int newPlace(String className, int line) {
    CLASS_OF_PLACE.add(className.replace('/', '.').intern());
    LINE_OF_PLACE.add(line);
    return LINE_OF_PLACE.size() - 1;
  }

  private static synchronized Comparison at(int place, Value left, Value right) {
    return new Comparison(CLASS_OF_PLACE.get(place), LINE_OF_PLACE.get(place), left, right);
  }

  /** Ends the noting of an earlier trial, and starts one if it is wanted. */
  public static void note(boolean isWanted) {
    Comparisons.listener = isWanted ? new Operands() : null;
  }

  /** In the order that they were first made. Ends the noting. */
  public static List<Comparison> drain() {
    Operands noted = (Operands) Comparisons.listener;
    note(false);
    return noted == null ? new ArrayList<>() : new ArrayList<>(noted.seen);
  }

  @Override
  public void compared(Object left, Object right, int place) {
    if (left == null && right == null || Thread.currentThread() != owner) {
      return;
    }
    // A helper compares with another text for each of its callers.
    boolean isNewText =
        left instanceof String
            && right instanceof String
            && texts.size() < MOST_TEXTS
            && texts.add(right);
    boolean isFull =
        seen.size() >= MOST_COMPARISONS
            || !isNewText && counts.getOrDefault(place, 0) >= MOST_OF_A_PLACE;
    // A loop meets its bound last, and only that shows a moved one.
    boolean isFirstTie =
        (left instanceof Integer || left instanceof Long) && left.equals(right) && tied.add(place);
    if (isFull && !isFirstTie) {
      return;
    }
    if (left instanceof String && right instanceof Class && ((Class<?>) right).isEnum()) {
      // The fields tell the names without a call of values().
      Arrays.stream(((Class<?>) right).getDeclaredFields())
          .filter(Field::isEnumConstant)
          .map(Field::getName)
          .sorted()
          .limit(MOST_CONSTANTS)
          .forEach(name -> add(left, name, place));
    } else if (left == null || !CONTAINERS.matcher(left.getClass().getName()).matches()) {
      add(left, right, place);
    } else if (left instanceof Map || left instanceof Collection) {
      // A look-up compares its key with each that is there.
      Collection<?> keys = left instanceof Map ? ((Map<?, ?>) left).keySet() : (Collection<?>) left;
      keys.stream().limit(MOST_OF_A_PLACE).forEach(key -> add(right, key, place));
    }
  }

  private void add(Object left, Object right, int place) {
    Value first = Value.ofLeaf(left);
    Value second = Value.ofLeaf(right);
    if (isShort(first) && isShort(second) && seen.add(at(place, first, second))) {
      counts.merge(place, 1, Integer::sum);
    }
  }

  private static boolean isShort(Value value) {
    return value != null && value.size() <= LONGEST_TEXT;
  }
}
