package dev.proze.runner.framework;

import dev.proze.runner.protocol.Status;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.junit.platform.commons.support.HierarchyTraversalMode;
import org.junit.platform.commons.support.ReflectionSupport;
import org.opentest4j.TestAbortedException;

/**
 * A Jupiter test that no extension touches. All that Jupiter does for it is to call its
 * constructor, set-up, body and teardown, so later runs make those calls at a fraction of the cost.
 */
final class PlainJupiterTest {
  private static final List<String> ALTERING_PARAMETERS =
      Arrays.asList(
          "junit.jupiter.extensions.autodetection.enabled",
          "junit.jupiter.testinstance.lifecycle.default",
          "junit.jupiter.execution.timeout.default",
          "junit.jupiter.execution.timeout.testable.method.default",
          "junit.jupiter.execution.timeout.test.method.default",
          "junit.jupiter.execution.timeout.lifecycle.method.default");

  /** By the class, and the method or its name. */
  private static final Map<List<Object>, Optional<PlainJupiterTest>> KNOWN = new HashMap<>();

  private static boolean isConfiguredPlainly;

  final PlainJupiterClass owner;
  private final Method body;
  private final Callable<List<Object[]>> rows;

  private PlainJupiterTest(PlainJupiterClass owner, Method body, Callable<List<Object[]>> rows) {
    this.owner = owner;
    this.body = body;
    this.rows = rows;
  }

  /** Only a launch shows the configuration, and until one has, no test counts as plain. */
  static void readConfiguration(ExtensionContext context) {
    try {
      isConfiguredPlainly =
          ALTERING_PARAMETERS.stream()
              .noneMatch(name -> context.getConfigurationParameter(name).isPresent());
    } catch (NoSuchMethodError beforeVersion51) {
      isConfiguredPlainly = false;
    }
  }

  /** For a trial, which takes the first row of the test's own table. Null unless it is plain. */
  static PlainJupiterTest of(Class<?> type, Method body) {
    return recall(type, body, () -> read(type, body, false));
  }

  /** With all of its table. Null unless the name is of one plain test that needs no launch. */
  static PlainJupiterTest named(Class<?> type, String name) {
    Supplier<PlainJupiterTest> find =
        () -> {
          List<Method> namesakes =
              ReflectionSupport.findMethods(
                  type, it -> it.getName().equals(name), HierarchyTraversalMode.TOP_DOWN);
          return namesakes.size() == 1 ? read(type, namesakes.get(0), true) : null;
        };
    PlainJupiterTest test = recall(type, name, find);
    return test == null || test.owner.needsLaunch ? null : test;
  }

  private static PlainJupiterTest recall(
      Class<?> type, Object method, Supplier<PlainJupiterTest> read) {
    if (!isConfiguredPlainly) {
      return null;
    }
    List<Object> key = Arrays.asList(type, method);
    return KNOWN.computeIfAbsent(key, unknown -> Optional.ofNullable(read.get())).orElse(null);
  }

  private static PlainJupiterTest read(Class<?> type, Method body, boolean hasAllRows) {
    try {
      PlainJupiterClass owner = PlainJupiterClass.of(type);
      boolean hasTable = body.getParameterCount() > 0;
      // The table may need the class's set-up.
      if (owner == null || !PlainJupiterClass.isPlain(body) || hasTable && owner.needsLaunch) {
        return null;
      }
      body.setAccessible(true);
      Callable<List<Object[]>> rows = () -> Collections.singletonList(new Object[0]);
      if (hasTable) {
        rows = hasAllRows ? OwnTable.allRows(type, body) : OwnTable.firstRow(type, body);
      }
      return rows == null ? null : new PlainJupiterTest(owner, body, rows);
    } catch (Exception | LinkageError notPlain) {
      return null;
    }
  }

  /** Gives the result of each row, up to the first that fails. */
  void run(Consumer<Result> results) {
    List<Object[]> table;
    try {
      table = rows.call();
    } catch (Throwable thrown) {
      Result failure = new Result();
      charge(failure, thrown);
      results.accept(failure);
      return;
    }
    for (Object[] row : table) {
      Result result = new Result();
      run(row, result);
      results.accept(result);
      if (result.status() == Status.FAILED) {
        return;
      }
    }
  }

  private void run(Object[] row, Result result) {
    Object instance = null;
    try {
      instance = owner.constructor.newInstance();
      for (Method method : owner.setUp) {
        method.invoke(instance);
      }
      body.invoke(instance, row);
      result.add(Status.PASSED, null);
    } catch (Throwable thrown) {
      charge(result, thrown);
    }
    for (int i = 0; instance != null && i < owner.teardown.size(); i++) {
      try {
        owner.teardown.get(i).invoke(instance);
      } catch (Throwable thrown) {
        charge(result, thrown);
      }
    }
  }

  private static void charge(Result result, Throwable thrown) {
    Throwable cause = thrown instanceof InvocationTargetException ? thrown.getCause() : thrown;
    boolean aborts =
        cause instanceof TestAbortedException
            || cause.getClass().getName().endsWith(".AssumptionViolatedException");
    result.add(aborts ? Status.SKIPPED : Status.FAILED, cause);
  }
}
