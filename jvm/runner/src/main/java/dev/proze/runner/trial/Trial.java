package dev.proze.runner.trial;

import dev.proze.hook.Hook;
import dev.proze.hook.LineHits;
import dev.proze.runner.meter.Meter;
import dev.proze.runner.protocol.BatchSetup;
import dev.proze.runner.protocol.ProbedTest;
import dev.proze.runner.protocol.Value;
import dev.proze.runner.script.ScriptRun;
import dev.proze.runner.value.Arguments;
import dev.proze.runner.value.Digest;
import dev.proze.runner.watch.Attempt;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.WeakHashMap;

/** One run of a probed test on one row: what it is fed, and how each assertion fares. */
public final class Trial {
  static final char HELD = '=';
  static final char VARIED = 'v';
  private static final char REJECTED = 'x';
  private static final char THREW = '!';
  private static final char NOT_REACHED = '-';
  private static final char LEFT_OUT = '.';
  private static final int NONE = -1;
  private static final int MOST_RECORDED_VALUES = 1000;
  private static final int MOST_RECORDED_SIZE = 30_000;

  private static volatile Trial current;

  final BatchSetup setup;
  final List<Value> row;
  final char[] marks;
  final long[] digests;

  /** What each rejecting assertion threw, kept only for an explanation. */
  final Map<Integer, Throwable> rejections = new TreeMap<>();

  /** The first throwable that was no assertion's verdict. */
  Throwable stray;

  /** The first throwable that the test itself caught. Only a trial with observations keeps it. */
  Throwable expected;

  /** The part that was running when the first of those two was thrown, if that was in the body. */
  Integer thrownIn;

  /** The values that passed through each slot; null unless this is a baseline. */
  private List<List<Value>> recorded;

  private int[] recordedSizes;

  Attempt attempt;

  /** Null unless its setup has observations. */
  final Observer observer;

  /** Null unless its setup has a script. */
  final ScriptRun script;

  private final int test;

  private final Thread owner = Thread.currentThread();
  private final Deque<Integer> open = new ArrayDeque<>(2);
  private int watchedByOwner = NONE;
  private final Map<Thread, Integer> watchedByOthers = new WeakHashMap<>(2);
  private Integer running;
  private boolean unmet;
  private boolean hasRowEntered;

  Trial(ProbedTest test, BatchSetup setup, List<Value> row) {
    this.test = test.id;
    this.setup = setup;
    this.row = row;
    observer = setup.observations == null ? null : new Observer(setup.observations);

    script = setup.script == null ? null : new ScriptRun(setup.script, row, setup.columns);
    digests = new long[test.assertions];
    marks = new char[test.assertions];
    for (int assertion = 0; assertion < marks.length; assertion++) {
      marks[assertion] = setup.leavesOut(assertion) ? LEFT_OUT : NOT_REACHED;
    }
  }

  static Trial original(ProbedTest test) {
    return new Trial(test, BatchSetup.ORIGINAL, Collections.emptyList());
  }

  static void setCurrent(Trial trial) {
    current = trial;
    Hook.quietsAssertions = trial != null && !trial.setup.explains;
  }

  /** The running trial if it is one of this test, or else null. */
  public static Trial of(int test) {
    Trial trial = current;
    return trial != null && trial.test == test ? trial : null;
  }

  /** All that the test does which a class with a client is given for scripts. */
  public static void runScript(Object test) {
    Trial trial = current;
    if (trial != null && trial.script != null) {
      trial.script.run(trial.attempt, null, test);
    }
  }

  /** Takes an argument of a watched call. Rewritten probes call it. */
  public static void watch(Object value, int position) {
    Trial trial = current;
    int assertion = trial == null ? NONE : trial.watched();
    if (assertion != NONE) {
      trial.addDigest(assertion, Digest.mix(position, Digest.of(value)));
    }
  }

  public static void watchNullness(Object value, int position) {
    watch(value == null, position);
  }

  /**
   * Rewritten probes call it as a test returns, so that no assertion gets the teardown's values.
   */
  public static void stopWatching() {
    Trial trial = current;
    if (trial != null) {
      trial.setWatched(NONE);
      trial.running = null;
    }
  }

  /** Rewritten collectors of soft assertions call it with each failure. */
  public static void harden(Throwable failure) throws Throwable {
    if (current != null && failure != null) {
      throw failure;
    }
  }

  void record(int slots) {
    recorded = new ArrayList<>();
    recordedSizes = new int[slots];
    for (int slot = 0; slot < slots; slot++) {
      recorded.add(new ArrayList<>());
    }
  }

  /** A copy, since a thread that the test left running may still add to it. */
  synchronized List<List<Value>> recorded() {
    List<List<Value>> copy = new ArrayList<>();
    for (List<Value> slot : recorded) {
      copy.add(new ArrayList<>(slot));
    }
    return copy;
  }

  public Object at(int slot, Object value) {
    attempt.throwIfAborted();
    if (recorded != null) {
      synchronized (this) {
        if (recorded.get(slot).size() < MOST_RECORDED_VALUES
            && recordedSizes[slot] < MOST_RECORDED_SIZE) {
          Value copy = Value.of(value);
          recorded.get(slot).add(copy);
          recordedSizes[slot] +=
              copy == null ? MOST_RECORDED_SIZE : copy.kind == Value.Kind.TEXT ? 0 : copy.size();
        }
      }
    }
    int column = row.isEmpty() ? NONE : setup.column(slot);
    if (column == NONE) {
      return value;
    }
    if (observer != null && !hasRowEntered) {
      // No row can steer the code that ran before it came in.
      LineHits.drain();
    }
    hasRowEntered = true;
    // A copy for each use: one array would equal itself, whatever the code did to it.
    return Arguments.of(row.get(column), setup.columns.get(column), value);
  }

  /** Once something has thrown, the test as its author wrote it would have ended. */
  public void see(int subject, Object value) {
    if (observer != null && stray == null && Thread.currentThread() == owner) {
      observer.pass(subject, value, attempt);
    }
  }

  public boolean runs(int step) {
    attempt.throwIfAborted();
    setWatched(NONE);
    if (Thread.currentThread() == owner) {
      running = step;
    }
    return !leavesOut(step);
  }

  public boolean leavesOut(int step) {
    return setup.leavesOut(step);
  }

  /** Takes an exception that the test caught, or that an assertion expected. */
  public synchronized void expect(Throwable thrown) {
    if (observer != null && expected == null && stray == null) {
      expected = thrown;
      thrownIn = running;
    }
  }

  public boolean enter(int assertion) {
    if (!runs(assertion)) {
      return false;
    }
    if (recorded != null) {
      Meter.chargeAssertion();
    }
    setWatched(assertion);
    if (marks[assertion] == NOT_REACHED) {
      mark(assertion, NOT_REACHED, HELD);
    }
    return true;
  }

  public void caught(int assertion, Throwable thrown) {
    attempt.inspect(thrown);
    attempt.throwIfAborted();
    charge(assertion, thrown);
  }

  public synchronized void open(int assertion) {
    enter(assertion);
    // Still open from an earlier pass of a loop, which it left with a jump.
    open.remove(assertion);
    open.push(assertion);
  }

  public synchronized void close(int assertion) {
    open.remove(assertion);
  }

  public synchronized void unmet(int assertion) {
    unmet = true;
    if (mark(assertion, HELD, REJECTED) && setup.explains) {
      rejections.put(assertion, new AssertionError("the expected exception was not thrown"));
    }
  }

  /** Takes what ended the test, or null. */
  synchronized void finish(Throwable thrown) {
    if (thrown == null) {
      return;
    }
    for (int assertion : open) {
      charge(assertion, thrown);
    }
    if (open.isEmpty() && !unmet) {
      takeStray(thrown);
    }
  }

  private synchronized void charge(int assertion, Throwable thrown) {
    boolean rejects = Rejections.isRejection(thrown);
    if (mark(assertion, HELD, rejects ? REJECTED : THREW) && rejects && setup.explains) {
      rejections.put(assertion, thrown);
    }
    if (!rejects) {
      takeStray(thrown);
    }
  }

  private void takeStray(Throwable thrown) {
    if (stray == null) {
      stray = thrown;
      thrownIn = expected == null ? running : thrownIn;
    }
  }

  private synchronized boolean mark(int assertion, char from, char to) {
    boolean changes = marks[assertion] == from;
    if (changes) {
      marks[assertion] = to;
    }
    return changes;
  }

  /** A sum, so that the order in which threads reach an assertion does not count. */
  private synchronized void addDigest(int assertion, long digest) {
    digests[assertion] += digest;
  }

  private int watched() {
    if (Thread.currentThread() == owner) {
      return watchedByOwner;
    }
    synchronized (this) {
      return watchedByOthers.getOrDefault(Thread.currentThread(), NONE);
    }
  }

  private void setWatched(int assertion) {
    if (Thread.currentThread() == owner) {
      watchedByOwner = assertion;
      return;
    }
    synchronized (this) {
      watchedByOthers.put(Thread.currentThread(), assertion);
    }
  }
}
