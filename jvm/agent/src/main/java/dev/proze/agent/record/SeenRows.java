package dev.proze.agent.record;

import dev.proze.agent.boot.ProzeHook;

/**
 * The keys of one target's recorded rows, and the choice of which new ones to record.
 *
 * <p>The first {@code rows} are all taken. After that, half as many again are taken for a shape not
 * seen before, and half as many again by hash, at a rate that halves step by step so that the
 * sample spans the whole run. Neither the clock nor chance has a say.
 */
final class SeenRows {
  private static final int SHAPES = 1 << ProzeHook.SHAPE_BITS;
  private static final int RANK_BITS = 24;
  private static final int HALVINGS = 20;

  /** Even a tight budget leaves a target this many rows before sampling begins. */
  private static final int FEWEST_ROWS = 50;

  private static final long[] NO_KEYS = new long[1];

  private final int rows;
  private final Budget memory;

  // Read without a lock. A stale read costs a trip to claim, which decides.
  private volatile long[] keys = NO_KEYS;
  private long[] shapes;
  private int rankToBeat = 1 << RANK_BITS;
  private boolean wantsShapes;

  private int size;
  private int halvings;
  private int takenByRank;
  private int takenByShape;

  SeenRows(int rows, Budget memory) {
    this.rows = rows;
    this.memory = memory;
  }

  boolean wants(long key) {
    long[] table = keys;
    return (beatsRank(key) || (wantsShapes && isNewShape(key)))
        && table[slotOf(key, table)] != stored(key);
  }

  /** Whether it will take no row again. */
  boolean isFull() {
    return rankToBeat == 0 && !wantsShapes;
  }

  boolean isSampling() {
    return halvings > 0;
  }

  /** Gives about how many rows were passed over for this one, or -1 if it is not to be recorded. */
  synchronized long claim(long key, boolean isBudgetTight) {
    if (!wants(key) || (size * 2 + 2 > keys.length && !grow())) {
      return -1;
    }
    keys[slotOf(key, keys)] = stored(key);
    size++;
    shapes[shapeOf(key) >>> 6] |= 1L << key;
    if (halvings == 0) {
      if (size >= rows || (isBudgetTight && size >= FEWEST_ROWS)) {
        wantsShapes = rows > 1;
        halveRate();
      }
      return 0;
    }
    if (!beatsRank(key)) {
      wantsShapes = ++takenByShape < rows / 2;
      return 0;
    }
    long passedOver = (1L << halvings) - 1;
    if (++takenByRank >= (rows + 1) / 2) {
      rankToBeat = 0;
    } else if (takenByRank % Math.max(1, rows / 2 / HALVINGS) == 0) {
      halveRate();
    }
    return passedOver;
  }

  private void halveRate() {
    halvings++;
    rankToBeat >>= 1;
  }

  private boolean beatsRank(long key) {
    return key >>> Long.SIZE - RANK_BITS < rankToBeat;
  }

  private boolean isNewShape(long key) {
    long[] seen = shapes;
    return seen == null || (seen[shapeOf(key) >>> 6] & 1L << key) == 0;
  }

  private static int shapeOf(long key) {
    return (int) key & SHAPES - 1;
  }

  /** Zero marks an empty slot. */
  private static long stored(long key) {
    return key | SHAPES;
  }

  /** The slot that holds the key, or else the empty one where it belongs. */
  private static int slotOf(long key, long[] table) {
    int mask = table.length - 1;
    int slot = (int) (key >>> ProzeHook.SHAPE_BITS + 1) & mask;
    for (long found = table[slot]; found != 0 && found != stored(key); found = table[slot]) {
      slot = slot + 1 & mask;
    }
    return slot;
  }

  private boolean grow() {
    int length = Math.max(16, keys.length * 2);
    if (!memory.take((length - keys.length) * (long) Long.BYTES + (size == 0 ? SHAPES / 8 : 0))) {
      return false;
    }
    if (shapes == null) {
      shapes = new long[SHAPES / Long.SIZE];
    }
    long[] larger = new long[length];
    for (long key : keys) {
      if (key != 0) {
        larger[slotOf(key, larger)] = key;
      }
    }
    keys = larger;
    return true;
  }
}
