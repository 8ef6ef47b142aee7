package dev.proze.runner.framework;

import java.lang.invoke.MethodType;
import java.lang.reflect.Array;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.Arrays;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.junit.platform.commons.support.ReflectionSupport;
import org.junit.platform.commons.util.CollectionUtils;

/**
 * The first row of a parameterized Jupiter test, made anew each time since a trial may change it.
 */
final class FirstRow {
  private FirstRow() {}

  /** Null unless Jupiter would pass the row just as its source gives it. */
  static Callable<Object[]> of(Class<?> type, Method body) throws Exception {
    MethodSource factories = body.getAnnotation(MethodSource.class);
    ValueSource values = body.getAnnotation(ValueSource.class);
    Callable<Object[]> row = null;
    if (factories != null && values == null) {
      row = ofFactory(type, factories.value().length == 0 ? body.getName() : factories.value()[0]);
    } else if (values != null && factories == null) {
      row = ofValues(values);
    }
    return row != null && fits(row.call(), body) ? row : null;
  }

  private static Callable<Object[]> ofFactory(Class<?> type, String name) {
    Method factory = ReflectionSupport.findMethod(type, name).orElse(null);
    if (factory == null || !Modifier.isStatic(factory.getModifiers())) {
      return null;
    }
    return () -> {
      Object table = ReflectionSupport.invokeMethod(factory, null);
      try (Stream<?> rows = CollectionUtils.toStream(table)) {
        Object first = rows.findFirst().orElse(null);
        if (first instanceof Arguments) {
          return ((Arguments) first).get();
        }
        return first instanceof Object[] ? (Object[]) first : new Object[] {first};
      }
    };
  }

  private static Callable<Object[]> ofValues(ValueSource source) throws Exception {
    for (Method attribute : ValueSource.class.getDeclaredMethods()) {
      Object values = attribute.invoke(source);
      if (Array.getLength(values) > 0) {
        return () -> new Object[] {Array.get(values, 0)};
      }
    }
    return null;
  }

  /** Whether Jupiter has nothing to convert, unwrap, inject or close. */
  private static boolean fits(Object[] row, Method body) {
    Class<?>[] declared = body.getParameterTypes();
    Class<?>[] boxed = MethodType.methodType(void.class, declared).wrap().parameterArray();
    boolean fits = row.length == declared.length;
    for (int i = 0; fits && i < row.length; i++) {
      fits =
          row[i] == null
              ? !declared[i].isPrimitive()
              : boxed[i].isInstance(row[i]) && !isHandled(row[i]);
    }
    return fits && Arrays.stream(body.getParameterAnnotations()).allMatch(its -> its.length == 0);
  }

  private static boolean isHandled(Object argument) {
    return argument instanceof AutoCloseable
        || argument.getClass().getName().startsWith("org.junit.");
  }
}
