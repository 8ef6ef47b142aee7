package dev.proze.runner.script;

import dev.proze.runner.framework.Drivers;
import java.lang.reflect.Constructor;
import java.lang.reflect.Field;

/** The object of the class of tests that a script stands in. */
final class Host {
  private final String type;
  private Object test;

  /** Without a {@code test} from its framework, one is made when it is first needed. */
  Host(String type, Object test) {
    this.type = type;
    this.test = test;
  }

  Object test() throws ReflectiveOperationException {
    if (test == null) {
      Constructor<?> constructor = Drivers.load(type).getDeclaredConstructor();
      constructor.setAccessible(true);
      test = constructor.newInstance();
    }
    return test;
  }

  Object field(String name) throws ReflectiveOperationException {
    for (Class<?> owner = test().getClass(); owner != null; owner = owner.getSuperclass()) {
      for (Field field : owner.getDeclaredFields()) {
        if (field.getName().equals(name)) {
          field.setAccessible(true);
          return field.get(test);
        }
      }
    }
    throw new NoSuchFieldException(name);
  }
}
