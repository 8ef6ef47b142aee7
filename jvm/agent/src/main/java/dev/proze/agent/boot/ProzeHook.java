package dev.proze.agent.boot;

import java.lang.reflect.Array;

/**
 * All that instrumented code calls. The build moves this class into {@code java.lang}.
 *
 * <p>A target folds its arguments into a key with {@code add}, and boxes them only if the key is
 * wanted. A key's high bits hash the values. Its low bits hash their shapes, such as sign and
 * length, which lets a capped target still spot an unusual row without allocating.
 */
public abstract class ProzeHook {
  public static final int SHAPE_BITS = 12;
  private static final long SHAPE_MASK = (1L << SHAPE_BITS) - 1;
  private static final long ODD = 0x9E3779B97F4A7C15L;
  private static final long OTHER_ODD = 0xD6E8FEB86659FD93L;
  private static final int NULL_SHAPE = 1021;

  private static volatile ProzeHook receiver;
  private static int longestText;

  protected ProzeHook() {}

  protected abstract boolean isWanted(int target, long key);

  protected abstract boolean isLooking(int target);

  protected abstract boolean isPastCap(int target);

  protected abstract long foldWhole(long key, Object value, int target, boolean readsObjects);

  protected abstract void take(int target, long key, Object[] row);

  protected abstract void begin(String testClass);

  /** The runner calls it by reflection, as a class of the suite starts. */
  public static void beginTestClass(String name) {
    ProzeHook hook = receiver;
    if (hook != null) {
      hook.begin(name);
    }
  }

  /** Sends all calls here from now on. */
  protected final void connect(int longestTextToHash) {
    longestText = longestTextToHash;
    receiver = this;
  }

  protected final void disconnect() {
    if (receiver == this) {
      receiver = null;
    }
  }

  public static boolean wants(long key, int target) {
    ProzeHook hook = receiver;
    return hook != null && hook.isWanted(target, key);
  }

  /** Whether the array is too large to record, and its target past counting such rows. */
  public static boolean ignores(Object array, int target) {
    if (array == null || Array.getLength(array) <= longestText) {
      return false;
    }
    ProzeHook hook = receiver;
    return hook == null || hook.isPastCap(target);
  }

  /** For a target that takes more than scalars, whose key may be too dear to make. */
  public static boolean looks(int target) {
    ProzeHook hook = receiver;
    return hook != null && hook.isLooking(target);
  }

  /** For an array, a collection, a record or a value type. */
  public static long addWhole(long key, Object value, int target) {
    return addWalked(key, value, target, false);
  }

  /** For what may hold objects of the project. */
  public static long addObject(long key, Object value, int target) {
    return addWalked(key, value, target, true);
  }

  private static long addWalked(long key, Object value, int target, boolean readsObjects) {
    ProzeHook hook = receiver;
    try {
      return hook == null ? key : hook.foldWhole(key, value, target, readsObjects);
    } catch (Throwable ignored) {
      // As in record.
      return key;
    }
  }

  public static void record(long key, int target, Object[] row) {
    ProzeHook hook = receiver;
    try {
      if (hook != null) {
        hook.take(target, key, row);
      }
    } catch (Throwable ignored) {
      // Losing a row, as on a nearly full stack, is better than failing the application's call.
    }
  }

  public static long add(long key, long value) {
    long sign = value >> 63;
    return fold(key, value, Long.numberOfLeadingZeros(value ^ sign) * 2 - (int) sign);
  }

  public static long add(long key, double value) {
    long bits = Double.doubleToLongBits(value);
    int exponent = Math.getExponent(value);
    int size = Integer.numberOfLeadingZeros(Math.abs(exponent)) * 2 + (exponent >>> 31);
    return fold(key, bits, size * 4 + (int) (bits >>> 63) * 2 + (value == (long) value ? 1 : 0));
  }

  /** {@link String#hashCode} would not do: it takes "Aa" and "BB" for the same row. */
  public static long add(long key, String text) {
    if (text == null) {
      return fold(key, ODD, NULL_SHAPE);
    }
    int length = text.length();
    if (length == 0 || length > longestText) {
      return fold(key, length, 0);
    }
    // Reads overlap, so that text of up to 16 characters needs no loop.
    long hash = length * OTHER_ODD;
    long bitsInUse;
    if (length < 4) {
      bitsInUse =
          text.charAt(0)
              | (long) text.charAt(length / 2) << 16
              | (long) text.charAt(length - 1) << 32;
      hash ^= bitsInUse;
    } else {
      long first = fourAt(text, 0);
      long last = fourAt(text, length - 4);
      bitsInUse = first | last;
      hash = mix(hash, first);
      if (length > 8) {
        long second = fourAt(text, 4);
        bitsInUse |= second;
        hash = mix(hash, second);
      }
      if (length > 12) {
        long lastButOne = fourAt(text, length - 8);
        bitsInUse |= lastButOne;
        hash = mix(length > 16 ? mixMiddle(hash, text) : hash, lastButOne);
      }
      hash ^= last;
    }
    int beyondAscii = (bitsInUse & 0xFF80FF80FF80FF80L) == 0 ? 0 : 8;
    int start = text.charAt(0) >> 4 & 7;
    return fold(key, hash, Integer.numberOfLeadingZeros(length) << 4 | beyondAscii | start);
  }

  /** For boxes, enums and a CharSequence. It calls nothing that the application can override. */
  public static long add(long key, Object value) {
    if (value == null || value instanceof String) {
      return add(key, (String) value);
    } else if (value instanceof Enum) {
      int ordinal = ((Enum<?>) value).ordinal();
      return fold(key, ordinal, ordinal);
    } else if (value instanceof Integer
        || value instanceof Long
        || value instanceof Short
        || value instanceof Byte) {
      return add(key, ((Number) value).longValue());
    } else if (value instanceof Double || value instanceof Float) {
      return add(key, ((Number) value).doubleValue());
    } else if (value instanceof Character) {
      return add(key, (long) ((Character) value).charValue());
    } else if (value instanceof Boolean) {
      return add(key, (Boolean) value ? 1L : 0L);
    }
    return fold(key, OTHER_ODD, NULL_SHAPE + 1);
  }

  private static long mixMiddle(long seed, String text) {
    long hash = seed;
    for (int index = 8; index < text.length() - 8; index += 4) {
      hash = mix(hash, fourAt(text, index));
    }
    return hash;
  }

  private static long fourAt(String text, int index) {
    return text.charAt(index)
        | (long) text.charAt(index + 1) << 16
        | (long) text.charAt(index + 2) << 32
        | (long) text.charAt(index + 3) << 48;
  }

  /** With one multiplication, a change in the top bit could be undone by the next word. */
  public static long mix(long hash, long bits) {
    long product = (hash ^ bits) * ODD;
    return (product ^ product >>> 32) * OTHER_ODD;
  }

  private static long fold(long key, long bits, int shape) {
    return (mix(key + OTHER_ODD, bits) & ~SHAPE_MASK) | ((key * 197 + shape) & SHAPE_MASK);
  }
}
