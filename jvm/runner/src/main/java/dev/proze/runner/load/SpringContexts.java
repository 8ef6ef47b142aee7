package dev.proze.runner.load;

import java.lang.reflect.Field;
import java.util.ArrayList;
import java.util.Map;

/** The contexts that Spring keeps from one class of tests to the next. */
public final class SpringContexts {
  private static final String KEEPER =
      "org.springframework.test.context.cache.DefaultCacheAwareContextLoaderDelegate";

  private SpringContexts() {}

  /** Spring would never again start a context that a mutant has once kept from starting. */
  public static void retryAfterFailures() {
    System.setProperty(
        "spring.test.context.failure.threshold", Integer.toString(Integer.MAX_VALUE));
  }

  /** So that those of classes which are loaded anew find their databases and ports free. */
  public static void closeAll() {
    try {
      Object cache = read(Class.forName(KEEPER), "defaultContextCache", null);
      Map<?, ?> contexts = (Map<?, ?>) read(cache.getClass(), "contextMap", cache);
      for (Object context : new ArrayList<>(contexts.values())) {
        context.getClass().getMethod("close").invoke(context);
      }
      cache.getClass().getMethod("reset").invoke(cache);
    } catch (ReflectiveOperationException | RuntimeException | LinkageError absent) {
      // A test that then fails on the real code gets a new JVM.
    }
  }

  private static Object read(Class<?> type, String name, Object owner)
      throws ReflectiveOperationException {
    Field field = type.getDeclaredField(name);
    field.setAccessible(true);
    return field.get(owner);
  }
}
