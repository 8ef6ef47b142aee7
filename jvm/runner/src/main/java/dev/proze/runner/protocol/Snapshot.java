package dev.proze.runner.protocol;

import dev.proze.runner.protocol.Value.Kind;
import java.lang.reflect.Array;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.net.URI;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;

/** Copies what an object holds now. It reads a record's fields, and only the JDK's collections. */
public final class Snapshot {
  /** In elements, bytes and characters. No ready test could show more. */
  private static final int LARGEST = 4096;

  /** Beyond what any type that the engine asks for has. */
  private static final int DEEPEST = 12;

  private int room = LARGEST;

  private Snapshot() {}

  /** Gives null for an object that cannot be captured. */
  static Value of(Object object) {
    try {
      Value scalar = ofScalar(object);
      return scalar != null ? scalar : new Snapshot().copy(object, 0);
    } catch (IllegalAccessException | RuntimeException outOfReach) {
      return null;
    }
  }

  /** Gives null for any other object. */
  static Value ofScalar(Object object) {
    if (object == null) {
      return Value.NULL;
    } else if (object instanceof Enum) {
      return new Value(Kind.ENUM, ((Enum<?>) object).name());
    }
    Kind kind = kindOf(object);
    return kind == null ? null : new Value(kind, object.toString());
  }

  static Value ofBytes(byte[] bytes) {
    return new Value(Kind.BYTES, new String(bytes, StandardCharsets.ISO_8859_1));
  }

  /** In their order. Null unless it is a record, which has no other instance fields. */
  public static List<Field> componentsOf(Class<?> type) {
    if (type.getSuperclass() == null
        || !type.getSuperclass().getName().equals("java.lang.Record")) {
      return null;
    }
    List<Field> components = new ArrayList<>();
    for (Field field : type.getDeclaredFields()) {
      if (!Modifier.isStatic(field.getModifiers())) {
        components.add(field);
      }
    }
    return components;
  }

  private Value copy(Object object, int depth) throws IllegalAccessException {
    int length = object != null && object.getClass().isArray() ? Array.getLength(object) : 0;
    Value leaf = length > room ? null : leaf(object);
    room -= 1 + (leaf != null && leaf.isTextual() ? leaf.text.length() : 0);
    if (length > LARGEST || room < 0 || depth > DEEPEST) {
      return null;
    }
    return leaf != null ? leaf : whole(object, depth);
  }

  private Value whole(Object object, int depth) throws IllegalAccessException {
    boolean isOfJdk = object.getClass().getClassLoader() == null;
    List<Field> components = componentsOf(object.getClass());
    List<Object> parts = new ArrayList<>();
    Kind kind = Kind.ITEMS;
    if (object.getClass().isArray()) {
      for (int at = 0; at < Array.getLength(object); at++) {
        parts.add(Array.get(object, at));
      }
    } else if (object instanceof Optional) {
      ((Optional<?>) object).ifPresent(parts::add);
    } else if (isOfJdk && object instanceof Collection && ((Collection<?>) object).size() <= room) {
      parts.addAll((Collection<?>) object);
    } else if (isOfJdk && object instanceof Map && ((Map<?, ?>) object).size() <= room) {
      kind = Kind.ENTRIES;
      for (Map.Entry<?, ?> entry : ((Map<?, ?>) object).entrySet()) {
        parts.add(entry.getKey());
        parts.add(entry.getValue());
      }
    } else if (components != null) {
      kind = Kind.COMPONENTS;
      for (Field component : components) {
        component.setAccessible(true);
        parts.add(component.getName());
        parts.add(component.get(object));
      }
    } else {
      return null;
    }
    List<Value> copies = new ArrayList<>();
    for (Object part : parts) {
      Value copy = copy(part, depth + 1);
      if (copy == null) {
        return null;
      }
      copies.add(copy);
    }
    return new Value(kind, copies);
  }

  static Value leaf(Object object) {
    if (object instanceof byte[]) {
      return ofBytes((byte[]) object);
    } else if (object instanceof char[]) {
      return new Value(Kind.TEXT, new String((char[]) object));
    } else if (object instanceof Class) {
      return new Value(Kind.TEXT, ((Class<?>) object).getTypeName());
    } else if (object instanceof Locale) {
      return new Value(Kind.TEXT, ((Locale) object).toLanguageTag());
    }
    Value scalar = ofScalar(object);
    return scalar == null && printsItsValue(object)
        ? new Value(Kind.TEXT, object.toString())
        : scalar;
  }

  private static boolean printsItsValue(Object object) {
    Class<?> type = object.getClass();
    return type == BigDecimal.class
        || type == BigInteger.class
        || type == UUID.class
        || type == URI.class
        || object instanceof Charset
        || type.getName().startsWith("java.time.");
  }

  private static Kind kindOf(Object object) {
    if (object instanceof String) {
      return Kind.TEXT;
    } else if (object instanceof Integer) {
      return Kind.INT;
    } else if (object instanceof Long) {
      return Kind.LONG;
    } else if (object instanceof Boolean) {
      return Kind.BOOLEAN;
    } else if (object instanceof Character) {
      return Kind.CHAR;
    } else if (object instanceof Double) {
      return Kind.DOUBLE;
    } else if (object instanceof Float) {
      return Kind.FLOAT;
    } else if (object instanceof Byte) {
      return Kind.BYTE;
    } else if (object instanceof Short) {
      return Kind.SHORT;
    }
    return null;
  }
}
