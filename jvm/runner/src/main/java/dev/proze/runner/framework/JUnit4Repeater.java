package dev.proze.runner.framework;

import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import org.junit.runner.Runner;
import org.junit.runners.BlockJUnit4ClassRunner;
import org.junit.runners.model.RunnerScheduler;

/** Has a runner run its one test for each trial, between one class set-up and one teardown. */
final class JUnit4Repeater implements RunnerScheduler {
  /** Mockito's runner lies three fields above the one that runs the tests. */
  private static final int MOST_WRAPPERS = 4;

  private final Series series;

  private JUnit4Repeater(Series series) {
    this.series = series;
  }

  /** Says whether the runner is of a kind that can repeat. */
  static boolean install(Runner runner, Series series) throws IllegalAccessException {
    BlockJUnit4ClassRunner inner = unwrap(runner, MOST_WRAPPERS);
    if (inner == null || inner.testCount() != 1) {
      return false;
    }
    inner.setScheduler(new JUnit4Repeater(series));
    return true;
  }

  private static BlockJUnit4ClassRunner unwrap(Object runner, int depth)
      throws IllegalAccessException {
    if (runner == null || runner instanceof BlockJUnit4ClassRunner) {
      return (BlockJUnit4ClassRunner) runner;
    }
    for (Class<?> type = runner.getClass();
        type != null && depth > 0;
        type = type.getSuperclass()) {
      for (Field field : type.getDeclaredFields()) {
        if (!Modifier.isStatic(field.getModifiers())
            && field.getType().getName().contains("Runner")) {
          field.setAccessible(true);
          BlockJUnit4ClassRunner inner = unwrap(field.get(runner), depth - 1);
          if (inner != null) {
            return inner;
          }
        }
      }
    }
    return null;
  }

  @Override
  public void schedule(Runnable test) {
    while (series.remaining() > 0) {
      series.begin();
      test.run();
      series.end();
    }
  }

  @Override
  public void finished() {}
}
