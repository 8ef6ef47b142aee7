package dev.proze.agent.value;

import dev.proze.agent.boot.ProzeHook;
import java.lang.reflect.Array;

/** Tells a value from others without copying it. */
public final class Hash extends Walk {
  private long bits;

  public Hash(int largest, int deepest, PlainClasses plain) {
    super(largest, deepest, plain);
  }

  /** The key with the value folded in. Values that are passed over for one reason count as one. */
  public long fold(long key, Object value) {
    Obstacle obstacle = over(value);
    if (obstacle != null) {
      return ProzeHook.add(key, ~obstacle.ordinal());
    }
    // The size is its shape.
    return ProzeHook.add(key ^ ProzeHook.mix(key, bits) << ProzeHook.SHAPE_BITS, size);
  }

  /** How much it has read. */
  public int work() {
    return size;
  }

  @Override
  void scalar(Object value) {
    bits = ProzeHook.add(bits, value);
  }

  @Override
  void text(String text) {
    bits = ProzeHook.add(bits, text);
  }

  @Override
  void bytes(byte[] bytes) {
    long hash = ProzeHook.add(bits, bytes.length);
    long word = 0;
    for (int at = 0; at < bytes.length; at++) {
      word = word << 8 | bytes[at] & 0xff;
      if ((at & 7) == 7) {
        hash = ProzeHook.mix(hash, word);
      }
    }
    bits = ProzeHook.mix(hash, word);
  }

  @Override
  void primitives(Object array) {
    int length = Array.getLength(array);
    long hash = ProzeHook.add(bits, length);
    for (int at = 0; at < length; at++) {
      hash = ProzeHook.mix(hash, bitsAt(array, at));
    }
    bits = hash;
  }

  private static long bitsAt(Object array, int at) {
    if (array instanceof int[]) {
      return ((int[]) array)[at];
    } else if (array instanceof long[]) {
      return ((long[]) array)[at];
    } else if (array instanceof float[]) {
      return Float.floatToIntBits(((float[]) array)[at]);
    } else if (array instanceof double[]) {
      return Double.doubleToLongBits(((double[]) array)[at]);
    } else if (array instanceof short[]) {
      return ((short[]) array)[at];
    }
    return ((boolean[]) array)[at] ? 1 : 0;
  }

  @Override
  void open(Cell.Kind kind) {
    bits = ProzeHook.mix(bits, 1);
  }

  @Override
  void name(String name) {}

  @Override
  void leaveOut(Obstacle obstacle) {
    bits = ProzeHook.mix(bits, 3);
  }

  @Override
  void close() {
    bits = ProzeHook.mix(bits, 2);
  }
}
