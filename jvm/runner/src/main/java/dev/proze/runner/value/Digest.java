package dev.proze.runner.value;

import java.lang.reflect.Array;
import java.lang.reflect.Field;
import java.util.Arrays;
import java.util.Collection;
import java.util.Date;
import java.util.Map;
import java.util.Set;

/** Sums up a value that an assertion checks, without application code or identity hashes. */
public final class Digest {
  private static final int MOST_DEPTH = 4;
  private static final int MOST_OBJECTS = 64;
  private static final int MOST_ELEMENTS = 2048;

  private int objects;
  private int elements;

  private Digest() {}

  public static long of(Object value) {
    try {
      return new Digest().value(value, 0);
    } catch (IllegalAccessException | RuntimeException changedMeanwhile) {
      return 0;
    }
  }

  public static long mix(long first, long second) {
    long mixed = (first + 1) * 0x9e3779b97f4a7c15L ^ second;
    mixed = (mixed ^ mixed >>> 32) * 0xd6e8feb86659fd93L;
    return mixed ^ mixed >>> 32;
  }

  private long value(Object value, int depth) throws IllegalAccessException {
    if (value == null) {
      return 1;
    }
    if (value instanceof String) {
      return mix(((String) value).length(), value.hashCode());
    }
    ClassLayout layout = ClassLayout.of(value.getClass());
    return mix(layout.name, content(value, layout, depth));
  }

  private long content(Object value, ClassLayout layout, int depth) throws IllegalAccessException {
    switch (layout.kind) {
      case NUMBER:
        Number number = (Number) value;
        return mix(number.longValue(), Double.doubleToLongBits(number.doubleValue()));
      case HASHED:
        return value.hashCode();
      case NAMED:
        return name(value).hashCode();
      case PRIMITIVES:
        return mix(Array.getLength(value), Arrays.deepHashCode(new Object[] {value}));
      case ARRAY:
        return elements(Arrays.asList((Object[]) value), true, depth);
      case COLLECTION:
        return elements((Collection<?>) value, !(value instanceof Set), depth);
      case MAP:
        return entries((Map<?, ?>) value, depth);
      case FIELDS:
        return fields(value, layout, depth);
      default:
        return 0;
    }
  }

  private static String name(Object value) {
    if (value instanceof Enum) {
      return ((Enum<?>) value).name();
    } else if (value instanceof Class) {
      return ClassLayout.stableName((Class<?>) value);
    } else if (value instanceof Date) {
      return Long.toString(((Date) value).getTime());
    }
    return value.toString();
  }

  private long elements(Collection<?> all, boolean ordered, int depth)
      throws IllegalAccessException {
    long digest = all.size();
    if (depth < MOST_DEPTH) {
      for (Object element : all) {
        if (++elements > MOST_ELEMENTS) {
          break;
        }
        long next = value(element, depth + 1);
        digest = ordered ? mix(digest, next) : digest + next;
      }
    }
    return digest;
  }

  private long entries(Map<?, ?> map, int depth) throws IllegalAccessException {
    long digest = map.size();
    if (depth < MOST_DEPTH) {
      for (Map.Entry<?, ?> entry : map.entrySet()) {
        if (++elements > MOST_ELEMENTS) {
          break;
        }
        digest += mix(value(entry.getKey(), depth + 1), value(entry.getValue(), depth + 1));
      }
    }
    return digest;
  }

  private long fields(Object value, ClassLayout layout, int depth) throws IllegalAccessException {
    long digest = 0;
    if (depth < MOST_DEPTH && ++objects <= MOST_OBJECTS) {
      for (Field field : layout.fields) {
        digest = mix(digest, value(field.get(value), depth + 1));
      }
    }
    return digest;
  }
}
