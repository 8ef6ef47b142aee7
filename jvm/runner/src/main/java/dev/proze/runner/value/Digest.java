package dev.proze.runner.value;

import java.lang.reflect.Array;
import java.util.Arrays;
import java.util.Collection;
import java.util.Date;
import java.util.Map;
import java.util.Set;

/**
 * Sums up a value, without application code or identity hashes. It opens only so many objects, and
 * the parts of each share that room, so that no large part hides a later one.
 */
public final class Digest {
  private static final int OBJECTS_OF_AN_ASSERTION = 64;
  private static final int OBJECTS_OF_A_SCRIPT = 256;
  private static final int MOST_DEPTH = 12;
  private static final int MOST_ELEMENTS = 2048;

  private final Object[] path = new Object[MOST_DEPTH];
  private int room;

  private Digest(int room) {
    this.room = room;
  }

  public static long of(Object value) {
    return of(value, OBJECTS_OF_AN_ASSERTION);
  }

  /** For a value in which a fault may have left its trace anywhere. */
  public static long ofAll(Object value) {
    return of(value, OBJECTS_OF_A_SCRIPT);
  }

  private static long of(Object value, int room) {
    try {
      return new Digest(room).value(value, 0);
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
        return elements(Arrays.asList((Object[]) value), value, depth);
      case COLLECTION:
        return elements((Collection<?>) value, value, depth);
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

  private long elements(Collection<?> all, Object holder, int depth) throws IllegalAccessException {
    boolean isOrdered = !(all instanceof Set);
    if (!isOrdered && all.size() > MOST_ELEMENTS || !open(holder, depth)) {
      return all.size();
    }
    Object[] parts = all.stream().limit(MOST_ELEMENTS).toArray();
    long digest = all.size();
    for (long part : digests(parts, isOrdered, depth)) {
      digest = isOrdered ? mix(digest, part) : digest + part;
    }
    return digest;
  }

  private long entries(Map<?, ?> map, int depth) throws IllegalAccessException {
    long digest = map.size();
    if (map.size() <= MOST_ELEMENTS && open(map, depth)) {
      Object[] parts = new Object[2 * map.size()];
      int at = 0;
      for (Map.Entry<?, ?> entry : map.entrySet()) {
        parts[at++] = entry.getKey();
        parts[at++] = entry.getValue();
      }
      long[] digests = digests(parts, false, depth);
      for (at = 0; at < parts.length; at += 2) {
        digest += mix(digests[at], digests[at + 1]);
      }
    }
    return digest;
  }

  private long fields(Object value, ClassLayout layout, int depth) throws IllegalAccessException {
    long digest = 0;
    if (open(value, depth)) {
      Object[] parts = new Object[layout.fields.size()];
      for (int at = 0; at < parts.length; at++) {
        parts[at] = layout.fields.get(at).get(value);
      }
      for (long part : digests(parts, true, depth)) {
        digest = mix(digest, part);
      }
    }
    return digest;
  }

  /** Takes room for an object, unless there is none or the object holds itself. */
  private boolean open(Object value, int depth) {
    if (room == 0 || depth == MOST_DEPTH) {
      return false;
    }
    for (int at = 0; at < depth; at++) {
      if (path[at] == value) {
        return false;
      }
    }
    path[depth] = value;
    room--;
    return true;
  }

  /**
   * What one part leaves of its share goes to the next only where they have an order. Identity
   * hashes may decide any other, and differ between JVMs.
   */
  private long[] digests(Object[] parts, boolean isOrdered, int depth)
      throws IllegalAccessException {
    int waiting = 0;
    for (Object part : parts) {
      waiting += hasParts(part) ? 1 : 0;
    }
    int left = room;
    int equalShare = left / Math.max(waiting, 1);
    long[] digests = new long[parts.length];
    for (int at = 0; at < parts.length; at++) {
      int share = 0;
      if (hasParts(parts[at])) {
        share = isOrdered ? (left + waiting - 1) / waiting-- : equalShare;
      }
      room = share;
      digests[at] = value(parts[at], depth + 1);
      left -= share - room;
    }
    room = left;
    return digests;
  }

  private static boolean hasParts(Object value) {
    return value != null
        && !(value instanceof String)
        && ClassLayout.of(value.getClass()).hasParts();
  }
}
