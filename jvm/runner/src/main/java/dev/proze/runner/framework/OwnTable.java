package dev.proze.runner.framework;

import java.lang.invoke.MethodType;
import java.lang.reflect.Array;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.junit.platform.commons.support.ReflectionSupport;
import org.junit.platform.commons.util.CollectionUtils;

/** The rows of a parameterized Jupiter test. */
final class OwnTable {
  private OwnTable() {}

  /**
   * Its first row, made anew each time if a trial could change it. Null unless Jupiter would pass
   * the row just as its source gives it.
   */
  static Callable<List<Object[]>> firstRow(Class<?> type, Method body) throws Exception {
    Callable<List<Object[]>> source = source(type, body, 1);
    List<Object[]> rows = source == null ? null : source.call();
    if (rows == null || !fit(rows, body)) {
      return null;
    }
    return Arrays.stream(rows.get(0)).allMatch(OwnTable::isImmutable) ? () -> rows : source;
  }

  /** All its rows, made anew each time since a mutant may change them. Null as above. */
  static Callable<List<Object[]>> allRows(Class<?> type, Method body) throws Exception {
    MethodSource factories = body.getAnnotation(MethodSource.class);
    boolean hasSeveral = factories != null && factories.value().length > 1;
    Callable<List<Object[]>> source = hasSeveral ? null : source(type, body, Long.MAX_VALUE);
    return source != null && fit(source.call(), body) ? source : null;
  }

  private static Callable<List<Object[]>> source(Class<?> type, Method body, long most)
      throws Exception {
    MethodSource factories = body.getAnnotation(MethodSource.class);
    ValueSource values = body.getAnnotation(ValueSource.class);
    if (factories != null && values == null) {
      String name = factories.value().length == 0 ? body.getName() : factories.value()[0];
      return ofFactory(type, name, most);
    }
    return values != null && factories == null ? ofValues(values, most) : null;
  }

  private static Callable<List<Object[]>> ofFactory(Class<?> type, String name, long most) {
    Method factory = ReflectionSupport.findMethod(type, name).orElse(null);
    if (factory == null || !Modifier.isStatic(factory.getModifiers())) {
      return null;
    }
    return () -> {
      Object table = ReflectionSupport.invokeMethod(factory, null);
      try (Stream<?> rows = CollectionUtils.toStream(table)) {
        return rows.limit(most).map(OwnTable::asRow).collect(Collectors.toList());
      }
    };
  }

  private static Object[] asRow(Object item) {
    if (item instanceof Arguments) {
      return ((Arguments) item).get();
    }
    return item instanceof Object[] ? (Object[]) item : new Object[] {item};
  }

  private static Callable<List<Object[]>> ofValues(ValueSource source, long most) throws Exception {
    for (Method attribute : ValueSource.class.getDeclaredMethods()) {
      Object values = attribute.invoke(source);
      if (Array.getLength(values) > 0) {
        return () ->
            IntStream.range(0, Array.getLength(values))
                .limit(most)
                .mapToObj(at -> new Object[] {Array.get(values, at)})
                .collect(Collectors.toList());
      }
    }
    return null;
  }

  /** Whether Jupiter has nothing to convert, unwrap, inject or close. */
  private static boolean fit(List<Object[]> rows, Method body) {
    Class<?>[] declared = body.getParameterTypes();
    Class<?>[] boxed = MethodType.methodType(void.class, declared).wrap().parameterArray();
    boolean fit = !rows.isEmpty();
    for (Object[] row : rows) {
      fit &= row.length == declared.length;
      for (int i = 0; fit && i < row.length; i++) {
        fit =
            row[i] == null
                ? !declared[i].isPrimitive()
                : boxed[i].isInstance(row[i]) && !isHandled(row[i]);
      }
    }
    return fit && Arrays.stream(body.getParameterAnnotations()).allMatch(its -> its.length == 0);
  }

  private static boolean isHandled(Object argument) {
    return argument instanceof AutoCloseable
        || argument.getClass().getName().startsWith("org.junit.");
  }

  private static boolean isImmutable(Object value) {
    return value == null
        || value instanceof String
        || value instanceof Enum
        || MethodType.methodType(value.getClass()).hasWrappers();
  }
}
