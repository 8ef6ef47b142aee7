package dev.proze.runner.audit;

import dev.proze.runner.protocol.AuditedTest;
import dev.proze.runner.value.Arguments;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * What is done to the audited test in each execution. Rewritten test code calls the static methods.
 * A place is where that code gets a result, or passes an argument.
 */
public final class Sabotage {
  private static final int MOST_CHANGES = 150;

  /** A loop that a changed result keeps going ends after this many. */
  private static final int MOST_REPEATS = 2_000;

  static volatile Sabotage current;

  volatile int copiesOfRow;
  volatile boolean isOver;

  private final AuditedTest test;

  /** The latest value at each place in the unchanged execution. The latest place comes last. */
  private final Map<Integer, Object> seen = new LinkedHashMap<>(16, 0.75f, true);

  /**
   * Pairs of a place and a way to change its value. Null until the unchanged execution has ended.
   */
  private Deque<int[]> waiting;

  private int[] change;
  private int repeats;
  private volatile boolean feedsRejectedRow;
  private volatile boolean isInTest;

  Sabotage(AuditedTest test) {
    this.test = test;
  }

  /**
   * Takes what a provider returns. The audited test gets its first row some times over, others
   * none.
   */
  public static Object rows(Object table, String provider) {
    Sabotage sabotage = current;
    int copies =
        sabotage != null && provider.equals(sabotage.test.provider) ? sabotage.copiesOfRow : 0;
    if (table instanceof Object[]) {
      Object[] rows = Arrays.copyOf((Object[]) table, copies);
      Arrays.fill(rows, ((Object[]) table)[0]);
      return rows;
    }
    Stream<?> rows = table instanceof Stream ? (Stream<?>) table : ((Collection<?>) table).stream();
    List<Object> repeated = Collections.nCopies(copies, rows.iterator().next());
    return table instanceof Stream ? repeated.stream() : repeated;
  }

  /** Takes a parameter that a row fills. */
  public static Object cell(Object value, String receiver, int column) {
    Sabotage sabotage = current;
    if (sabotage == null
        || !sabotage.feedsRejectedRow
        || !receiver.equals(sabotage.test.receiver)) {
      return value;
    }
    return Arguments.of(
        sabotage.test.rejected.get(column), sabotage.test.columns.get(column), value);
  }

  public static void enter(String method) {
    Sabotage sabotage = current;
    if (sabotage != null && method.equals(sabotage.test.method)) {
      if (sabotage.isOver) {
        throw new IllegalStateException("the audit of this test is over");
      }
      sabotage.isInTest = true;
    }
  }

  public static void leave(String method) {
    Sabotage sabotage = current;
    if (sabotage != null && method.equals(sabotage.test.method)) {
      sabotage.isInTest = false;
    }
  }

  /** The places of arguments are negative. */
  public static Object at(Object value, int place) {
    Sabotage sabotage = current;
    return sabotage == null || !sabotage.isInTest ? value : sabotage.take(value, place);
  }

  private synchronized Object take(Object value, int place) {
    if (waiting == null) {
      seen.put(place, value);
    } else if (change != null && change[0] == place && repeats++ < MOST_REPEATS) {
      List<Object> others = Changes.of(value);
      return change[1] < others.size() ? others.get(change[1]) : value;
    }
    return value;
  }

  synchronized boolean hasBegun() {
    return waiting != null;
  }

  /** Prepares the next execution. */
  synchronized void advance(boolean isSettled) {
    isInTest = false;
    feedsRejectedRow = waiting == null && test.rejected != null;
    waiting = waiting == null ? plan() : waiting;
    change = feedsRejectedRow ? null : waiting.poll();
    repeats = 0;
    isOver = isSettled || change == null && !feedsRejectedRow;
  }

  /**
   * The mildest changes first, results before arguments, and the nearest to the test's end first.
   */
  private Deque<int[]> plan() {
    List<int[]> all = new ArrayList<>();
    seen.forEach(
        (place, value) -> {
          // Far-off arguments could make the code work for long.
          int ways = Math.min(Changes.of(value).size(), place < 0 ? 2 : Integer.MAX_VALUE);
          for (int way = 0; way < ways; way++) {
            all.add(new int[] {place, way});
          }
        });
    Collections.reverse(all);
    all.sort(Comparator.comparingInt(pair -> 2 * pair[1] + (pair[0] < 0 ? 3 : 0)));
    return new ArrayDeque<>(all.subList(0, Math.min(all.size(), MOST_CHANGES)));
  }
}
