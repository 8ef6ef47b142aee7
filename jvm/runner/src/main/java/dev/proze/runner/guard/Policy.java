package dev.proze.runner.guard;

import dev.proze.runner.protocol.Value;
import dev.proze.runner.watch.Abort;
import dev.proze.runner.watch.Attempt;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.Function;

/** Decides on an effect outside the scratch space, whatever its kind. */
final class Policy {
  /** A shorter text is part of too many paths by chance. */
  private static final int TELLING_LENGTH = 3;

  private static final int MOST_LEARNED = 10_000;

  /** Null while rows run. */
  private volatile EffectLog learned;

  private volatile EffectLog permitted = new EffectLog();
  private volatile List<Value> row = Collections.emptyList();

  /** Whether a row or a mutant may have left state behind. */
  private volatile boolean isSuspect;

  volatile boolean isMutated;

  /** Whether the name of another machine is unknown, as without a network, and blocks nothing. */
  volatile boolean isOffline;

  void set(EffectLog into, EffectLog known) {
    learned = into;
    permitted = known;
    row = Collections.emptyList();
  }

  void setRow(List<Value> next) {
    row = next;
    isSuspect |= !next.isEmpty();
  }

  void suspect() {
    isSuspect = true;
  }

  EffectLog permitted() {
    return permitted;
  }

  boolean isLearning() {
    return learned != null;
  }

  /**
   * Records an effect of an unchanged test, lets a known one through, and blocks any other.
   *
   * @param known whether the unchanged test is known to do this
   * @param harmless whether it is safe even if state that an earlier row left behind caused it
   */
  void decide(
      Function<EffectLog, Set<String>> kind,
      String effect,
      String verb,
      boolean known,
      boolean harmless) {
    // A class is initialized once, by whichever test comes first, so that is no test's own effect.
    if (!known && !isMutated && isOnStack("<clinit>") && !comesFromRow(effect)) {
      return;
    }
    // An unchanged test may act on what a row or a mutant left. It then gets a fresh JVM.
    if (!known && (!isLearning() || isSuspect && !harmless)) {
      throw block(verb + " " + effect);
    }
    learn(kind, effect);
  }

  void learn(Function<EffectLog, Set<String>> kind, String effect) {
    EffectLog into = learned;
    if (into != null && kind.apply(into).size() < MOST_LEARNED) {
      kind.apply(into).add(effect);
    }
  }

  static Abort block(String what) {
    return Attempt.abortCurrent(Abort.blocked(what));
  }

  static boolean isOnStack(String methodName) {
    for (StackTraceElement frame : new Throwable().getStackTrace()) {
      if (frame.getMethodName().equals(methodName)) {
        return true;
      }
    }
    return false;
  }

  /** Whether a path holds a value of the row, or a value holds the path or its last name. */
  boolean comesFromRow(String given) {
    String path = folded(given);
    return row.stream().anyMatch(cell -> cell.anyLeaf(leaf -> isIn(path, leaf)));
  }

  private static boolean isIn(String path, Value leaf) {
    return leaf.isTextual() && overlaps(path, folded(leaf.decoded()))
        || leaf.isFiniteNumber() && (path + "/").contains("/" + leaf.text + "/");
  }

  private static boolean overlaps(String path, String text) {
    if (text.isEmpty()) {
      return false;
    } else if (text.length() < TELLING_LENGTH) {
      return path.startsWith(text) || (path + "/").contains("/" + text + "/");
    }
    String name = path.substring(path.lastIndexOf('/') + 1);
    return path.contains(text)
        || text.contains(path)
        || name.length() >= TELLING_LENGTH && text.contains(name);
  }

  private static String folded(String text) {
    return text.trim().replace('\\', '/').toLowerCase(Locale.ROOT);
  }
}
