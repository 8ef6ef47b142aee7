package dev.proze.runner.framework;

import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;

/** Hears how whole classes run. Classes and methods go by their binary names. */
public interface Reporter {
  /** Code of this class is about to run. */
  void classStarted(String className);

  /** Comes before the test's set-up where the framework allows, and never for a disabled test. */
  void testStarted(String className, String method, boolean hasRow);

  void testFinished(String className, String method, Result result);

  /** A class failed or was skipped outside its tests. */
  void classFinished(String className, Result result);

  /** Whether this is the build's own suite, with its groups, suite files, listeners and threads. */
  boolean followsBuild();

  /** Whether this test may run. Asked once the build's groups have chosen it. */
  default boolean selects(String className, String method) {
    return true;
  }

  /** The one name that {@link #selects} takes, or null. Spares discovering the rest of a class. */
  default String onlyMethod() {
    return null;
  }

  /**
   * All that {@link #selects} takes, if those are tests of the given class itself that run again
   * and again. A driver may then take a short cut.
   */
  default Collection<String> repeatedMethods() {
    return Collections.emptyList();
  }

  /** Whether to stop once each test has been put to {@link #selects}, which then refuses all. */
  default boolean listsOnly() {
    return false;
  }

  /** The order to run a class's methods in, by name; null leaves it to the framework. */
  Comparator<String> methodOrder();
}
