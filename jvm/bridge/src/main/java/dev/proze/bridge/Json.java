package dev.proze.bridge;

import java.io.File;
import java.lang.reflect.Field;
import java.util.Collection;
import java.util.Map;
import java.util.StringJoiner;
import java.util.TreeMap;

/** Writes public fields as JSON. A library would land on the class path of the user's build. */
public final class Json {
  private Json() {}

  public static String of(Object value) {
    if (value instanceof Boolean || value instanceof Integer) {
      return value.toString();
    }
    if (value instanceof String) {
      return quote((String) value);
    }
    if (value instanceof File) {
      return quote(((File) value).getAbsolutePath());
    }
    if (value instanceof Collection) {
      StringJoiner items = new StringJoiner(",", "[", "]");
      ((Collection<?>) value).forEach(item -> items.add(of(item)));
      return items.toString();
    }
    StringJoiner members = new StringJoiner(",", "{", "}");
    Map<?, ?> fields = value instanceof Map ? (Map<?, ?>) value : fieldsOf(value);
    fields.forEach(
        (name, member) -> {
          if (member != null) {
            members.add(of(name) + ":" + of(member));
          }
        });
    return members.toString();
  }

  private static Map<String, Object> fieldsOf(Object value) {
    Map<String, Object> fields = new TreeMap<>();
    for (Field field : value.getClass().getFields()) {
      try {
        fields.put(field.getName(), field.get(value));
      } catch (IllegalAccessException e) {
        throw new IllegalStateException(e);
      }
    }
    return fields;
  }

  private static String quote(String text) {
    StringBuilder quoted = new StringBuilder("\"");
    for (char c : text.toCharArray()) {
      if (c == '"' || c == '\\') {
        quoted.append('\\').append(c);
      } else if (c < ' ') {
        quoted.append(String.format("\\u%04x", (int) c));
      } else {
        quoted.append(c);
      }
    }
    return quoted.append('"').toString();
  }
}
