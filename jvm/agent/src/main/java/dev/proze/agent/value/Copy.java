package dev.proze.agent.value;

import java.lang.reflect.Array;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Set;

/** Takes a value out of the application's hands, so that what is written is what was screened. */
public final class Copy extends Walk {
  private final Deque<Cell> open = new ArrayDeque<>();
  private String name;

  /** The words for why it has left fields out. */
  private final Set<String> reasons;

  private Copy(int largest, int deepest, PlainClasses plain, Cell row, Set<String> reasons) {
    super(largest, deepest, plain);
    this.reasons = reasons;
    open.push(row);
  }

  /**
   * Adds the value to the row's parts, or says why not and adds nothing. Two readings must agree.
   *
   * @param plain null where no objects are read
   * @param reasons gets the word for each obstacle that only cost a field
   */
  public static Obstacle into(
      Cell row, Object value, int largest, int deepest, PlainClasses plain, Set<String> reasons) {
    Cell first = Cell.whole(Cell.Kind.ITEMS, null);
    Cell second = Cell.whole(Cell.Kind.ITEMS, null);
    Obstacle obstacle = new Copy(largest, deepest, plain, first, reasons).over(value);
    if (obstacle != null) {
      return obstacle;
    } else if (new Copy(largest, deepest, plain, second, reasons).over(value) != null
        || !second.isLike(first)) {
      return Obstacle.CHANGING;
    }
    row.parts.addAll(first.parts);
    return null;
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

  @Override
  void leaveOut(Obstacle obstacle) {
    List<Cell> fields = open.peek().parts;
    if (name == null) {
      fields.remove(fields.size() - 1);
    }
    name = null;
    reasons.add(obstacle.word);
  }

  private void add(Cell cell) {
    open.peek().parts.add(cell);
    name = null;
  }
}
