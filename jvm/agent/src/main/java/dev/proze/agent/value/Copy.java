package dev.proze.agent.value;

import java.lang.reflect.Array;
import java.util.ArrayDeque;
import java.util.Deque;

/** Takes a value out of the application's hands, so that what is written is what was screened. */
public final class Copy extends Walk {
  private final Deque<Cell> open = new ArrayDeque<>();
  private String name;

  private Copy(int largest, int deepest, Cell row) {
    super(largest, deepest);
    open.push(row);
  }

  /** Adds the value to the row's parts, or says why not. Two readings must agree. */
  public static Obstacle into(Cell row, Object value, int largest, int deepest) {
    Cell second = Cell.whole(Cell.Kind.ITEMS, null);
    Obstacle obstacle = new Copy(largest, deepest, row).over(value);
    if (obstacle != null) {
      return obstacle;
    }
    boolean agrees =
        new Copy(largest, deepest, second).over(value) == null
            && second.parts.get(0).isLike(row.parts.get(row.parts.size() - 1));
    return agrees ? null : Obstacle.CHANGING;
  }

  @Override
  void scalar(Object value) {
    add(Cell.scalar(value, name));
  }

  @Override
  void text(String text) {
    add(Cell.text(text, name));
  }

  @Override
  void bytes(byte[] bytes) {
    add(Cell.bytes(bytes.clone(), name));
  }

  @Override
  void primitives(Object array) {
    open(Cell.Kind.ITEMS);
    for (int at = 0; at < Array.getLength(array); at++) {
      scalar(Array.get(array, at));
    }
    close();
  }

  @Override
  void open(Cell.Kind kind) {
    Cell whole = Cell.whole(kind, name);
    add(whole);
    open.push(whole);
  }

  @Override
  void name(String component) {
    name = component;
  }

  @Override
  void close() {
    open.pop();
  }

  private void add(Cell cell) {
    open.peek().parts.add(cell);
    name = null;
  }
}
