package dev.proze.agent.value;

import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Objects;

/**
 * The agent's own copy of a value. Whatever its kind, all its text is in {@link #text} and all that
 * it holds in {@link #parts}, so {@link #walk} cannot miss a kind.
 */
public final class Cell {
  /** How it is written. */
  public enum Kind {
    SCALAR,
    TEXT,
    /** Bytes that are UTF-8. */
    ENCODED,
    /** Other bytes, with one character for each. */
    BINARY,
    ITEMS,
    /** Its parts are keys and values in turn. */
    ENTRIES,
    COMPONENTS,
    /** Of an object of the project. */
    FIELDS
  }

  /** Is shown each leaf in order, a map's keys too. */
  public interface Visitor {
    /** The labels are the keys and components that it stands under. */
    void visit(Cell leaf, List<String> labels);
  }

  public final Kind kind;

  /** Where it is a record's component or an object's field. */
  public final String name;

  /** Null, a box or an enum constant. Stand-ins change it. */
  public Object scalar;

  /** Null where it has none. Stand-ins change it. */
  public String text;

  public final List<Cell> parts;

  private Cell(Kind kind, String name, Object scalar, String text, List<Cell> parts) {
    this.kind = kind;
    this.name = name;
    this.scalar = scalar;
    this.text = text;
    this.parts = parts;
  }

  public static Cell whole(Kind kind, String name) {
    return new Cell(kind, name, null, null, new ArrayList<Cell>());
  }

  public static Cell scalar(Object value, String name) {
    return new Cell(Kind.SCALAR, name, value, null, null);
  }

  static Cell text(String text, String name) {
    return new Cell(Kind.TEXT, name, null, text, null);
  }

  static Cell bytes(byte[] bytes, String name) {
    String text = new String(bytes, StandardCharsets.UTF_8);
    if (Arrays.equals(text.getBytes(StandardCharsets.UTF_8), bytes)) {
      return new Cell(Kind.ENCODED, name, null, text, null);
    }
    return new Cell(Kind.BINARY, name, null, new String(bytes, StandardCharsets.ISO_8859_1), null);
  }

  public void walk(Visitor visitor) {
    walk(visitor, Collections.<String>emptyList());
  }

  private void walk(Visitor visitor, List<String> labels) {
    if (parts == null) {
      visitor.visit(this, labels);
      return;
    }
    for (int at = 0; at < parts.size(); at++) {
      String label =
          kind == Kind.ENTRIES && at % 2 == 1 ? parts.get(at - 1).asLabel() : parts.get(at).name;
      List<String> inner = labels;
      if (label != null) {
        inner = new ArrayList<>(labels);
        inner.add(label);
      }
      parts.get(at).walk(visitor, inner);
    }
  }

  /** Null unless it is text or a constant. */
  public String asLabel() {
    return scalar instanceof Enum ? ((Enum<?>) scalar).name() : text;
  }

  boolean isLike(Cell other) {
    if (parts == null || other.parts == null) {
      return kind == other.kind
          && Objects.equals(scalar, other.scalar)
          && Objects.equals(text, other.text);
    }
    boolean isLike = parts.size() == other.parts.size();
    for (int at = 0; isLike && at < parts.size(); at++) {
      isLike = parts.get(at).isLike(other.parts.get(at));
    }
    return isLike;
  }
}
