package dev.proze.agent.config;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/** A JSON object. A field that is missing or of another type is a RuntimeException. */
final class Fields {
  private final Map<?, ?> values;

  Fields(Object json) {
    values = (Map<?, ?>) Objects.requireNonNull(json);
  }

  String text(String name) {
    return (String) Objects.requireNonNull(values.get(name));
  }

  int number(String name) {
    return (Integer) values.get(name);
  }

  Fields object(String name) {
    return new Fields(values.get(name));
  }

  /** For a field that an older format lacks. */
  <T> List<T> listOrNone(String name, Class<T> type) {
    return values.containsKey(name) ? list(name, type) : new ArrayList<T>();
  }

  <T> List<T> list(String name, Class<T> type) {
    List<T> items = new ArrayList<>();
    for (Object item : (List<?>) values.get(name)) {
      items.add(type.cast(item));
    }
    return items;
  }
}
