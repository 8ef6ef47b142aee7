package dev.proze.bench;

import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;

/** The cost of one call to a target. */
@State(Scope.Thread)
public class Calls {
  private static final int ROWS = 256;

  private final String[] items = new String[ROWS];
  private long turn;

  /** Of 6 to 13 characters. */
  @Setup
  public void makeItems() {
    for (int index = 0; index < ROWS; index++) {
      items[index] = (index % 2 == 0 ? "item-" : "some item ") + index;
    }
  }

  @Benchmark
  public int seenTextAndNumber() {
    int index = (int) turn++ & ROWS - 1;
    return Cart.add(items[index], index);
  }

  @Benchmark
  public long seenNumber() {
    return Cart.price(turn++ & ROWS - 1);
  }

  @Benchmark
  public long newNumberPastTheCap() {
    return Cart.price(turn++);
  }
}
