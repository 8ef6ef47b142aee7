package dev.proze.runner.load;

import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.List;

/**
 * Spring's holders of the current user and request. Tests often leave them filled, and the next
 * would then seem to need no set-up of its own.
 */
public final class SpringHolders {
  /** Each with the methods that read it and that empty it, for the current thread. */
  private static final String[][] HOLDERS = {
    {"security.core.context.SecurityContextHolder", "getContext", "clearContext"},
    {"web.context.request.RequestContextHolder", "getRequestAttributes", "resetRequestAttributes"},
    {"context.i18n.LocaleContextHolder", "getLocaleContext", "resetLocaleContext"}
  };

  private static final List<Method[]> PRESENT = new ArrayList<>();

  static {
    for (String[] holder : HOLDERS) {
      try {
        String name = "org.springframework." + holder[0];
        Class<?> type = Class.forName(name, false, SpringHolders.class.getClassLoader());
        PRESENT.add(new Method[] {type.getMethod(holder[1]), type.getMethod(holder[2])});
      } catch (ReflectiveOperationException | LinkageError absent) {
        // The project does without it.
      }
    }
  }

  private SpringHolders() {}

  public static void empty() {
    PRESENT.forEach(holder -> call(holder[1], null));
  }

  /** Gives what empties those again that are empty now. The others are filled for a whole class. */
  public static Runnable undoing() {
    List<Method> emptying = new ArrayList<>();
    for (Method[] holder : PRESENT) {
      if (isBlank(call(holder[0], null))) {
        emptying.add(holder[1]);
      }
    }
    return () -> emptying.forEach(method -> call(method, null));
  }

  private static boolean isBlank(Object held) {
    try {
      return held == null
          || held.getClass().getName().endsWith(".SecurityContextImpl")
              && call(held.getClass().getMethod("getAuthentication"), held) == null;
    } catch (NoSuchMethodException unknown) {
      return false;
    }
  }

  private static Object call(Method method, Object receiver) {
    try {
      return method.invoke(receiver);
    } catch (ReflectiveOperationException | LinkageError unusable) {
      return null;
    }
  }
}
