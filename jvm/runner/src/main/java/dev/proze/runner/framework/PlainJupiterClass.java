package dev.proze.runner.framework;

import static org.junit.platform.commons.support.AnnotationSupport.findAnnotatedMethods;
import static org.junit.platform.commons.support.HierarchyTraversalMode.BOTTOM_UP;
import static org.junit.platform.commons.support.HierarchyTraversalMode.TOP_DOWN;

import java.lang.annotation.Annotation;
import java.lang.reflect.AnnotatedElement;
import java.lang.reflect.Constructor;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;

/** A class of Jupiter tests that no extension touches, with its set-up and teardown. */
final class PlainJupiterClass {
  private static final Pattern HARMLESS =
      Pattern.compile(
          "java\\.lang\\.\\w+|dev\\.proze\\..*"
              + "|org\\.junit\\.jupiter\\.params\\.(ParameterizedTest|provider\\.(Method|Value)Source)"
              + "|org\\.junit\\.jupiter\\.api\\.((Before|After)(Each|All)|Test|DisplayName|Tags?|Order|TestMethodOrder)");

  /** To find a class's methods takes longer than a hundred trials. */
  private static final ClassValue<Optional<PlainJupiterClass>> KNOWN =
      new ClassValue<Optional<PlainJupiterClass>>() {
        @Override
        protected Optional<PlainJupiterClass> computeValue(Class<?> type) {
          try {
            return hasPlainMembers(type)
                ? Optional.of(new PlainJupiterClass(type)).filter(PlainJupiterClass::canBeCalled)
                : Optional.empty();
          } catch (NoSuchMethodException | RuntimeException | LinkageError notPlain) {
            return Optional.empty();
          }
        }
      };

  /** Whether it has a set-up or teardown of its own, which only a launch runs. */
  final boolean needsLaunch;

  final Constructor<?> constructor;
  final List<Method> setUp;
  final List<Method> teardown;

  private PlainJupiterClass(Class<?> type) throws NoSuchMethodException {
    constructor = type.getDeclaredConstructor();
    setUp = findAnnotatedMethods(type, BeforeEach.class, TOP_DOWN);
    teardown = findAnnotatedMethods(type, AfterEach.class, BOTTOM_UP);
    needsLaunch =
        !findAnnotatedMethods(type, BeforeAll.class, TOP_DOWN).isEmpty()
            || !findAnnotatedMethods(type, AfterAll.class, TOP_DOWN).isEmpty();
  }

  /** Null unless the class is plain. */
  static PlainJupiterClass of(Class<?> type) {
    return KNOWN.get(type).orElse(null);
  }

  private boolean canBeCalled() {
    List<Method> methods = new ArrayList<>(setUp);
    methods.addAll(teardown);
    methods.forEach(method -> method.setAccessible(true));
    constructor.setAccessible(true);
    return isPlain(constructor)
        && methods.stream().allMatch(it -> it.getParameterCount() == 0 && isPlain(it));
  }

  private static boolean hasPlainMembers(Class<?> type) {
    return type == null
        || type.getClassLoader() == null
        || isPlain(type)
            && Arrays.stream(type.getDeclaredFields()).allMatch(PlainJupiterClass::isPlain)
            && Arrays.stream(type.getInterfaces()).allMatch(PlainJupiterClass::hasPlainMembers)
            && hasPlainMembers(type.getSuperclass());
  }

  static boolean isPlain(AnnotatedElement element) {
    for (Annotation annotation : element.getDeclaredAnnotations()) {
      if (!HARMLESS.matcher(annotation.annotationType().getName()).matches()) {
        return false;
      }
    }
    return true;
  }
}
