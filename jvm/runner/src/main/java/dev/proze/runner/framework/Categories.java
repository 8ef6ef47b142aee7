package dev.proze.runner.framework;

import dev.proze.runner.protocol.TestFilter;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.junit.experimental.categories.Category;
import org.junit.runner.Description;

/** Selects JUnit 4 tests by Surefire's group expressions, such as {@code a.Fast & !(a.B | a.C)}. */
final class Categories {
  private final TestFilter testFilter;

  Categories(TestFilter testFilter) {
    this.testFilter = testFilter;
  }

  boolean select(Description test) {
    Set<String> names = new HashSet<>();
    add(test.getAnnotation(Category.class), names);
    try {
      add(Drivers.load(JUnit4Driver.className(test)).getAnnotation(Category.class), names);
    } catch (ClassNotFoundException notAClass) {
      // The method's own categories decide.
    }
    return (testFilter.groups.isEmpty() || matches(testFilter.groups, names))
        && !matches(testFilter.excludedGroups, names);
  }

  static boolean matches(List<String> expressions, Set<String> names) {
    for (String expression : expressions) {
      String spaced =
          expression
              .replaceAll("\\|+|,|(?i)\\sor\\s", " | ")
              .replaceAll("&+|(?i)\\sand\\s", " & ")
              .replaceAll("(?i)(^|\\s)not\\s", " ! ")
              .replaceAll("[!()]", " $0 ");
      if (any(new ArrayDeque<>(Arrays.asList(spaced.trim().split("\\s+"))), names)) {
        return true;
      }
    }
    return false;
  }

  private static boolean any(Deque<String> tokens, Set<String> names) {
    boolean any = false;
    do {
      boolean all = true;
      do {
        all &= term(tokens, names);
      } while (take(tokens, "&"));
      any |= all;
    } while (take(tokens, "|"));
    return any;
  }

  private static boolean term(Deque<String> tokens, Set<String> names) {
    if (take(tokens, "!")) {
      return !term(tokens, names);
    } else if (take(tokens, "(")) {
      boolean inner = any(tokens, names);
      take(tokens, ")");
      return inner;
    }
    return !tokens.isEmpty() && names.contains(tokens.pop().replaceFirst("\\.class$", ""));
  }

  private static boolean take(Deque<String> tokens, String token) {
    return token.equals(tokens.peek()) && tokens.remove(token);
  }

  private static void add(Category category, Set<String> names) {
    if (category != null) {
      for (Class<?> type : category.value()) {
        addWithSupertypes(type, names);
      }
    }
  }

  private static void addWithSupertypes(Class<?> type, Set<String> names) {
    if (type != null && names.add(type.getName())) {
      names.add(type.getSimpleName());
      addWithSupertypes(type.getSuperclass(), names);
      for (Class<?> supertype : type.getInterfaces()) {
        addWithSupertypes(supertype, names);
      }
    }
  }
}
