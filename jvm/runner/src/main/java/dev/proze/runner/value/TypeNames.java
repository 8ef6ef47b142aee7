package dev.proze.runner.value;

import java.lang.reflect.Array;
import java.util.ArrayList;
import java.util.List;

/** Reads the name of a type, as in {@code java.util.Map<java.lang.String, int[]>}. */
final class TypeNames {
  private static final Class<?>[] PRIMITIVES = {
    boolean.class,
    byte.class,
    short.class,
    char.class,
    int.class,
    long.class,
    float.class,
    double.class,
    void.class
  };

  private TypeNames() {}

  static String erased(String type) {
    int open = type.indexOf('<');
    return open < 0 ? type : type.substring(0, open) + type.substring(type.lastIndexOf('>') + 1);
  }

  /** A wildcard gives its bound. */
  static List<String> arguments(String type) {
    List<String> arguments = new ArrayList<>();
    int start = type.indexOf('<') + 1;
    for (int at = start, depth = 0; depth >= 0; at++) {
      char letter = type.charAt(at);
      depth += letter == '<' ? 1 : letter == '>' ? -1 : 0;
      if (depth < 0 || depth == 0 && letter == ',') {
        arguments.add(type.substring(start, at).replace("? extends ", "").trim());
        start = at + 1;
      }
    }
    return arguments;
  }

  /** It does not initialize the class. */
  static Class<?> load(String name, ClassLoader loader) throws ClassNotFoundException {
    if (name.endsWith("[]")) {
      return Array.newInstance(load(name.substring(0, name.length() - 2), loader), 0).getClass();
    }
    for (Class<?> primitive : PRIMITIVES) {
      if (primitive.getName().equals(name)) {
        return primitive;
      }
    }
    return Class.forName(name, false, loader);
  }
}
