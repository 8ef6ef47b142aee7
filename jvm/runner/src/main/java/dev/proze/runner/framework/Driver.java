package dev.proze.runner.framework;

import java.util.List;

/** Runs tests through one framework. Only drivers know the frameworks' types. */
public interface Driver {
  /** Runs every test of these classes that the build's groups select. */
  void runClasses(List<Class<?>> classes, Reporter reporter);

  /**
   * Launches the framework once, and runs the test as often as the series wants. Where the test
   * cannot be repeated, it begins a single trial and leaves it open.
   */
  void repeat(TestMethod test, Series series) throws Exception;
}
