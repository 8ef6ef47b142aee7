package dev.proze.runner.framework;

import java.lang.reflect.Method;
import org.objectweb.asm.Type;

/** A test method, and the concrete class to run it in. */
public final class TestMethod {
  final Class<?> type;
  final Method method;
  final String name;

  /** Null unless a subclass of the outermost class round {@link #type} runs it. */
  final Class<?> outer;

  public TestMethod(String className, String name, String descriptor, String outer)
      throws ReflectiveOperationException {
    this.type = Drivers.load(className);
    this.name = name;
    this.outer = outer == null ? null : Drivers.load(outer);
    this.method = find(descriptor);
  }

  private Method find(String descriptor) throws NoSuchMethodException {
    for (Class<?> owner = type; owner != null; owner = owner.getSuperclass()) {
      Method found = among(owner.getDeclaredMethods(), descriptor);
      if (found != null) {
        return found;
      }
    }
    Method ofAnInterface = among(type.getMethods(), descriptor);
    if (ofAnInterface == null) {
      throw new NoSuchMethodException(type.getName() + "#" + name + descriptor);
    }
    return ofAnInterface;
  }

  private Method among(Method[] methods, String descriptor) {
    for (Method candidate : methods) {
      if (candidate.getName().equals(name)
          && !candidate.isBridge()
          && Type.getMethodDescriptor(candidate).equals(descriptor)) {
        return candidate;
      }
    }
    return null;
  }
}
