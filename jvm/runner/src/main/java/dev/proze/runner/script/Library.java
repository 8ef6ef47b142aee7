package dev.proze.runner.script;

import dev.proze.runner.framework.Drivers;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;

/** Calls libraries that the runner is not compiled against, in whichever version the tests have. */
final class Library {
  private Library() {}

  /** No parameter of the method is a primitive, and varargs are given as their array. */
  static Object call(Object receiver, String name, Object... arguments)
      throws ReflectiveOperationException {
    return find(receiver.getClass(), name, false, arguments).invoke(receiver, arguments);
  }

  /** The first of these methods without parameters that it has. */
  static Object callFirst(Object receiver, String... names) throws ReflectiveOperationException {
    for (int at = 0; ; at++) {
      try {
        return call(receiver, names[at]);
      } catch (NoSuchMethodException absent) {
        if (at == names.length - 1) {
          throw absent;
        }
      }
    }
  }

  static Object callStatic(String type, String name, Object... arguments)
      throws ReflectiveOperationException {
    return find(Drivers.load(type), name, true, arguments).invoke(null, arguments);
  }

  private static Method find(Class<?> type, String name, boolean isStatic, Object[] arguments)
      throws NoSuchMethodException {
    for (Method method : type.getMethods()) {
      if (method.getName().equals(name)
          && Modifier.isStatic(method.getModifiers()) == isStatic
          && takes(method.getParameterTypes(), arguments)) {
        method.setAccessible(true);
        return method;
      }
    }
    throw new NoSuchMethodException(type.getName() + "." + name);
  }

  private static boolean takes(Class<?>[] parameters, Object[] arguments) {
    boolean fits = parameters.length == arguments.length;
    for (int at = 0; fits && at < arguments.length; at++) {
      fits = parameters[at].isInstance(arguments[at]);
    }
    return fits;
  }
}
