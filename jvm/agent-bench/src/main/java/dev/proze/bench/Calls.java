package dev.proze.bench;

import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;

/** The cost of one call to a target. */
@State(Scope.Thread)
public class Calls {
  private static final int ROWS = 256;

  private final String[] items = new String[ROWS];
  private final List<List<String>> lists = new ArrayList<>();
  private final Line[] lines = new Line[ROWS];
  private final byte[] megabyte = new byte[1 << 20];
  private final byte[] halfKilobyte = new byte[512];
  private long turn;

  /** Of 6 to 13 characters. */
  @Setup
  public void makeItems() {
    for (int index = 0; index < ROWS; index++) {
      items[index] = (index % 2 == 0 ? "item-" : "some item ") + index;
      lines[index] = new Line(items[index], index);
    }
    for (int index = 0; index < ROWS - 5; index++) {
      lists.add(new ArrayList<>(Arrays.asList(items).subList(index, index + 5)));
    }
    // Far past the cap.
    for (int index = 0; index < 100_000; index++) {
      Cart.load(Integer.toString(index).getBytes(StandardCharsets.UTF_8));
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

  @Benchmark
  public int seenListOfFiveTexts() {
    return Cart.tag(lists.get((int) turn++ & ROWS / 2 - 1));
  }

  @Benchmark
  public int seenObjectOfFiveFields() {
    return Cart.put(lines[(int) turn++ & ROWS - 1]);
  }

  @Benchmark
  public int megabytePastTheCap() {
    megabyte[0]++;
    return Cart.load(megabyte);
  }

  /** The dearest size: it is just small enough to be read. */
  @Benchmark
  public int halfKilobytePastTheCap() {
    halfKilobyte[0]++;
    return Cart.load(halfKilobyte);
  }
}
