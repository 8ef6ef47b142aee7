package dev.proze.runner.framework;

import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import org.testng.annotations.Test;

/** Finds the methods of a class that have to run before one of its tests. */
final class TestNgDependencies {
  private TestNgDependencies() {}

  /** The names of the test and of all that it depends on. */
  static Set<String> of(TestMethod test) {
    Set<String> names = new TreeSet<>();
    add(test.type, test.method, names);
    return names;
  }

  /** The names of the tests that the reporter selects, and of all that they depend on. */
  static Set<String> ofSelected(Class<?> type, Reporter reporter) {
    Set<String> names = new TreeSet<>();
    for (Method method : type.getMethods()) {
      if (reporter.selects(type.getName(), method.getName())) {
        add(type, method, names);
      }
    }
    return names;
  }

  private static void add(Class<?> type, Method method, Set<String> names) {
    if (!names.add(method.getName())) {
      return;
    }
    for (Test annotation : annotations(method)) {
      for (Method other : type.getMethods()) {
        if (dependsOn(annotation, other)) {
          add(type, other, names);
        }
      }
    }
  }

  private static boolean dependsOn(Test dependent, Method other) {
    for (Test annotation : annotations(other)) {
      for (String pattern : dependent.dependsOnMethods()) {
        String qualified = other.getDeclaringClass().getName() + "." + other.getName();
        if (matches(other.getName(), pattern) || matches(qualified, pattern)) {
          return true;
        }
      }
      for (String pattern : dependent.dependsOnGroups()) {
        for (String group : annotation.groups()) {
          if (matches(group, pattern)) {
            return true;
          }
        }
      }
    }
    return false;
  }

  private static boolean matches(String name, String pattern) {
    return name.equals(pattern) || name.matches(pattern);
  }

  /** A class's annotation holds for each of its public methods. */
  private static List<Test> annotations(Method method) {
    List<Test> annotations = new ArrayList<>();
    annotations.add(method.getAnnotation(Test.class));
    annotations.add(method.getDeclaringClass().getAnnotation(Test.class));
    annotations.removeIf(annotation -> annotation == null);
    return annotations;
  }
}
