package dev.proze.runner.suite;

import dev.proze.runner.protocol.RowOrder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Reorders what a generated test's providers return, and remembers how. */
public final class Rows {
  private static final long SEED = 0x5eed;
  private static final Map<String, List<Integer>> LATEST_OF_CLASS = new ConcurrentHashMap<>();
  private static final Map<String, List<Integer>> INLINE = new ConcurrentHashMap<>();
  private static volatile List<Integer> latest;
  private static RowOrder order;

  private Rows() {}

  static void setOrder(RowOrder rowOrder) {
    order = rowOrder;
    latest = null;
    LATEST_OF_CLASS.clear();
    INLINE.clear();
  }

  static Comparator<String> methodOrder() {
    switch (order) {
      case REVERSED:
        return Comparator.reverseOrder();
      case SHUFFLED:
        return Comparator.comparingInt((String name) -> new Random(name.hashCode()).nextInt())
            .thenComparing(Comparator.naturalOrder());
      default:
        return null;
    }
  }

  /** A rewritten provider passes its result through this. */
  public static Object reorder(Object rows, String className) {
    if (rows instanceof Object[]) {
      Object[] array = (Object[]) rows;
      return permute(Arrays.asList(array), className).toArray(array.clone());
    } else if (rows instanceof Stream) {
      return permute(((Stream<?>) rows).collect(Collectors.toList()), className).stream();
    } else if (rows instanceof Collection) {
      return permute(new ArrayList<>((Collection<?>) rows), className);
    }
    return rows;
  }

  /** For the rows in an annotation of a test, which is named as {@code acme.CartTest#adds}. */
  static List<Object> reorderInline(List<?> rows, String test) {
    List<Integer> positions = positions(rows.size());
    INLINE.put(test, positions);
    return pick(rows, positions);
  }

  /**
   * Where the row that ran at this position is written. JUnit 4 calls a class's one provider long
   * before its tests; the other frameworks call a provider just before the method that it feeds.
   */
  static int written(String className, String method, int position) {
    List<Integer> positions =
        INLINE.getOrDefault(
            className + "#" + method, LATEST_OF_CLASS.getOrDefault(className, latest));
    return positions == null || position >= positions.size() ? position : positions.get(position);
  }

  private static List<Object> permute(List<?> rows, String className) {
    List<Integer> positions = positions(rows.size());
    latest = positions;
    LATEST_OF_CLASS.put(className, positions);
    return pick(rows, positions);
  }

  private static List<Integer> positions(int count) {
    List<Integer> positions = IntStream.range(0, count).boxed().collect(Collectors.toList());
    if (order == RowOrder.REVERSED) {
      Collections.reverse(positions);
    } else if (order == RowOrder.SHUFFLED && positions.size() > 2) {
      Collections.shuffle(positions, new Random(SEED));
      // The other two orders start with the first and the last row.
      Collections.swap(positions, 0, positions.indexOf(positions.size() / 2));
    }
    return positions;
  }

  private static List<Object> pick(List<?> rows, List<Integer> positions) {
    return positions.stream().map(rows::get).collect(Collectors.toCollection(ArrayList::new));
  }
}
