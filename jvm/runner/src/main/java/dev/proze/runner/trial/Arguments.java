package dev.proze.runner.trial;

import dev.proze.runner.protocol.Value;

/** Makes the objects that a row feeds to a test. */
public final class Arguments {
  private Arguments() {}

  /**
   * @param type the column's: a primitive's keyword or a binary class name
   * @param replaced the value that it stands in for, which tells an enum's class loader
   */
  public static Object of(Value cell, String type, Object replaced) {
    if (cell.kind == Value.Kind.NULL) {
      return null;
    }
    switch (type) {
      case "java.lang.String":
      case "java.lang.CharSequence":
        return cell.text.intern();
      case "boolean":
        return Boolean.parseBoolean(cell.text);
      case "byte":
        return (byte) Integer.parseInt(cell.text);
      case "short":
        return (short) Integer.parseInt(cell.text);
      case "char":
        return cell.text.charAt(0);
      case "int":
        return Integer.parseInt(cell.text);
      case "long":
        return Long.parseLong(cell.text);
      case "float":
        return Float.parseFloat(cell.text);
      case "double":
        return Double.parseDouble(cell.text);
      default:
        return constant(type, cell.text, replaced);
    }
  }

  private static Object constant(String type, String name, Object replaced) {
    ClassLoader loader =
        replaced == null
            ? Thread.currentThread().getContextClassLoader()
            : replaced.getClass().getClassLoader();
    try {
      for (Object constant : Class.forName(type, true, loader).getEnumConstants()) {
        if (((Enum<?>) constant).name().equals(name)) {
          return constant;
        }
      }
    } catch (ClassNotFoundException missing) {
      throw new TypeNotPresentException(type, missing);
    }
    throw new IllegalArgumentException("No enum constant " + type + "." + name);
  }
}
