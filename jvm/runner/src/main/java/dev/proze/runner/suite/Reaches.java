package dev.proze.runner.suite;

import dev.proze.runner.meter.Lines;
import dev.proze.runner.meter.Meter;
import dev.proze.runner.protocol.Effort;
import dev.proze.runner.protocol.PointBlock;
import dev.proze.runner.protocol.Reply;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Gives each test of the suite the lines that ran while it did. What runs between tests, such as a
 * class's set-up, goes to the next one.
 */
final class Reaches {
  private final Map<Thread, Running> running = new HashMap<>();

  synchronized void start() {
    if (!running.isEmpty()) {
      share();
    }
    running.put(Thread.currentThread(), new Running());
  }

  synchronized Reply finish() {
    running.computeIfAbsent(Thread.currentThread(), unannounced -> new Running());
    share();
    Running test = running.remove(Thread.currentThread());
    long micros = (System.nanoTime() - test.startNanos) / 1000;
    return Reply.reach(test.lines, micros, Meter.read().since(test.start));
  }

  /** Of tests that run at the same time, any may have reached a line. */
  private void share() {
    List<PointBlock> lines = Lines.drain();
    running.values().forEach(test -> test.lines.addAll(lines));
  }

  private static final class Running {
    final List<PointBlock> lines = new ArrayList<>();
    final Effort start = Meter.read();
    final long startNanos = System.nanoTime();
  }
}
