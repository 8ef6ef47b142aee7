package dev.proze.runner.framework;

import static org.junit.platform.commons.support.AnnotationSupport.findAnnotatedMethods;

import org.junit.jupiter.api.Test;
import org.junit.platform.commons.support.ReflectionSupport;
import dev.proze.runner.protocol.Status;
import java.lang.annotation.Annotation;
import java.lang.reflect.AnnotatedElement;
import java.lang.reflect.Constructor;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.regex.Pattern;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.junit.platform.commons.support.HierarchyTraversalMode;
import org.opentest4j.TestAbortedException;

/**
 * A Jupiter test that no extension touches. All that Jupiter does for it is to call its
 * constructor, set-up, body and teardown, so later trials make those calls at a fraction of the
 * cost.
 */
final class PlainJupiterTest {
  private static final Pattern HARMLESS =
      Pattern.compile(
          "java\\.lang\\.\\w+|dev\\.proze\\..*"
              + "|org\\.junit\\.jupiter\\.params\\.(ParameterizedTest|provider\\.(Method|Value)Source)"
              + "|org\\.junit\\.jupiter\\.api\\.((Before|After)(Each|All)|Test|DisplayName|Tags?|Order|TestMethodOrder)");
  private static final List<String> ALTERING_PARAMETERS =
      Arrays.asList(
          "junit.jupiter.extensions.autodetection.enabled",
          "junit.jupiter.testinstance.lifecycle.default",
          "junit.jupiter.execution.timeout.default",
          "junit.jupiter.execution.timeout.testable.method.default",
          "junit.jupiter.execution.timeout.test.method.default",
          "junit.jupiter.execution.timeout.lifecycle.method.default");

  private static boolean isConfiguredPlainly;

  /** Whether its class has a set-up or teardown of its own, which only a launch runs. */
  final boolean needsLaunch;

  private final Constructor<?> constructor;
  private final List<Method> setUp;
  private final Method body;
  private final List<Method> teardown;
  private Callable<Object[]> arguments = () -> new Object[0];

  private PlainJupiterTest(Class<?> type, Method body) throws NoSuchMethodException {
    this.body = body;
    constructor = type.getDeclaredConstructor();
    setUp = findAnnotatedMethods(type, BeforeEach.class, HierarchyTraversalMode.TOP_DOWN);
    needsLaunch =
        !findAnnotatedMethods(type, BeforeAll.class, HierarchyTraversalMode.TOP_DOWN).isEmpty()
            || !findAnnotatedMethods(type, AfterAll.class, HierarchyTraversalMode.TOP_DOWN)
                .isEmpty();
    teardown = findAnnotatedMethods(type, AfterEach.class, HierarchyTraversalMode.BOTTOM_UP);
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

  /** Null unless the test is plain. */
  static PlainJupiterTest of(Class<?> type, Method body) {
    try {
      if (!isConfiguredPlainly || !hasPlainMembers(type)) {
        return null;
      }
      PlainJupiterTest test = new PlainJupiterTest(type, body);
      List<Method> methods = new ArrayList<>(test.setUp);
      methods.addAll(test.teardown);
      boolean takesNothing = methods.stream().allMatch(it -> it.getParameterCount() == 0);
      methods.add(body);
      methods.forEach(method -> method.setAccessible(true));
      test.constructor.setAccessible(true);
      if (!takesNothing
          || !isPlain(test.constructor)
          || !methods.stream().allMatch(PlainJupiterTest::isPlain)) {
        return null;
      }
      if (body.getParameterCount() > 0) {
        // The table may need the class's set-up.
        test.arguments = test.needsLaunch ? null : FirstRow.of(type, body);
      }
      return test.arguments == null ? null : test;
    } catch (Exception | LinkageError notPlain) {
      return null;
    }
  }

  /** Null unless the name is of one plain test that takes nothing, and needs no launch. */
  static PlainJupiterTest named(Class<?> type, String name) {
    if (!isConfiguredPlainly) {
      return null;
    }
    List<Method> namesakes =
        ReflectionSupport.findMethods(
            type, it -> it.getName().equals(name), HierarchyTraversalMode.TOP_DOWN);
    Method body = namesakes.size() == 1 ? namesakes.get(0) : null;
    boolean isTest =
        body != null && body.getParameterCount() == 0 && body.isAnnotationPresent(Test.class);
    PlainJupiterTest test = isTest ? of(type, body) : null;
    return test == null || test.needsLaunch ? null : test;
  }

  void run(Result result) {
    Object instance = null;
    try {
      Object[] row = arguments.call();
      instance = constructor.newInstance();
      for (Method method : setUp) {
        method.invoke(instance);
      }
      body.invoke(instance, row);
      result.add(Status.PASSED, null);
    } catch (Throwable thrown) {
      charge(result, thrown);
    }
    for (int i = 0; instance != null && i < teardown.size(); i++) {
      try {
        teardown.get(i).invoke(instance);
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

  private static boolean hasPlainMembers(Class<?> type) {
    return type == null
        || type.getClassLoader() == null
        || isPlain(type)
            && Arrays.stream(type.getDeclaredFields()).allMatch(PlainJupiterTest::isPlain)
            && Arrays.stream(type.getInterfaces()).allMatch(PlainJupiterTest::hasPlainMembers)
            && hasPlainMembers(type.getSuperclass());
  }

  private static boolean isPlain(AnnotatedElement element) {
    for (Annotation annotation : element.getDeclaredAnnotations()) {
      if (!HARMLESS.matcher(annotation.annotationType().getName()).matches()) {
        return false;
      }
    }
    return true;
  }
}
