package dev.proze.runner.trial;

import com.eclipsesource.json.Json;
import com.eclipsesource.json.JsonArray;
import com.eclipsesource.json.JsonValue;

/** Carries arguments across the protocol, exactly. */
final class Values {
  private Values() {}

  /** Reads one cell of a row. {@code type} is a primitive's keyword or a binary class name. */
  static Object read(JsonValue cell, String type) {
    if (cell.isNull()) {
      return null;
    }
    switch (type) {
      case "java.lang.String":
      case "java.lang.CharSequence":
        return cell.asString().intern();
      case "boolean":
        return cell.asBoolean();
      case "byte":
        return (byte) cell.asInt();
      case "short":
        return (short) cell.asInt();
      case "char":
        return cell.asString().charAt(0);
      case "int":
        return cell.asInt();
      case "long":
        return cell.asLong();
      case "float":
        return cell.isString() ? Float.parseFloat(cell.asString()) : cell.asFloat();
      case "double":
        return cell.isString() ? Double.parseDouble(cell.asString()) : cell.asDouble();
      default:
        return constant(type, cell.asString());
    }
  }

  /** Gives the engine's {@code Option<Value>}. */
  static JsonValue write(Object value) {
    if (value == null) {
      return Json.value("Null");
    } else if (value instanceof String) {
      JsonArray units = Json.array();
      for (char unit : ((String) value).toCharArray()) {
        units.add(unit);
      }
      return Json.object().add("Text", units);
    } else if (value instanceof Enum) {
      return Json.object().add("Enum", ((Enum<?>) value).name());
    } else if (value instanceof Boolean) {
      return Json.object().add("Boolean", (Boolean) value);
    } else if (value instanceof Character) {
      return Json.object().add("Char", (int) (Character) value);
    } else if (value instanceof Float) {
      return Json.object().add("Float", Float.floatToIntBits((Float) value) & 0xffffffffL);
    } else if (value instanceof Double) {
      String bits = Long.toUnsignedString(Double.doubleToLongBits((Double) value));
      return Json.object().add("Double", Json.parse(bits));
    } else if (value instanceof Integer) {
      return Json.object().add("Int", (Integer) value);
    } else if (value instanceof Byte || value instanceof Short || value instanceof Long) {
      return Json.object().add(value.getClass().getSimpleName(), ((Number) value).longValue());
    }
    return Json.NULL;
  }

  private static Object constant(String type, String name) {
    try {
      for (Object constant : Class.forName(type).getEnumConstants()) {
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
