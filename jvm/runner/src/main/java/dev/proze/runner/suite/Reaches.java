package dev.proze.runner.suite;

import dev.proze.runner.meter.Meter;
import dev.proze.runner.protocol.Effort;
import dev.proze.runner.protocol.PointBlock;
import dev.proze.runner.protocol.Reach;
import dev.proze.runner.protocol.Reply;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * Gives each test of the suite the lines that ran while it did. What runs between two tests goes to
 * the second, and what runs before a class's first or after its last goes to the class.
 */
final class Reaches {
  private final Map<Thread, Running> running = new HashMap<>();
  private Running ofClass = new Running();

  /** Null until the class's first test starts. */
  private Reach setUp;

  synchronized void start() {
    if (!running.isEmpty()) {
      share();
    } else if (setUp == null) {
      ofClass.lines.addAll(StaticState.drainLines());
      setUp = ofClass.reach();
    }
    running.put(Thread.currentThread(), new Running());
  }

  synchronized Reply finish() {
    running.computeIfAbsent(Thread.currentThread(), unannounced -> new Running());
    share();
    return Reply.reach(running.remove(Thread.currentThread()).reach());
  }

  /** {@code entered} are the main classes of which it ran a method. */
  synchronized Reply finishClass(Set<String> entered) {
    if (running.isEmpty()) {
      ofClass.lines.addAll(StaticState.drainLines());
    }
    Reply reply = StaticState.report(setUp == null ? ofClass.reach() : setUp, entered);
    ofClass = new Running();
    setUp = null;
    return reply;
  }

  /** Of tests that run at the same time, any may have reached a line. */
  private void share() {
    List<PointBlock> lines = StaticState.drainLines();
    running.values().forEach(test -> test.lines.addAll(lines));
  }

  private static final class Running {
    final List<PointBlock> lines = new ArrayList<>();
    private final Effort start = Meter.read();
    private final long startNanos = System.nanoTime();

    /** It takes lines that are added later. */
    Reach reach() {
      return new Reach(lines, (System.nanoTime() - startNanos) / 1000, Meter.read().since(start));
    }
  }
}
