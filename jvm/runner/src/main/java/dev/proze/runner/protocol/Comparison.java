package dev.proze.runner.protocol;

import java.util.Objects;

/** Two values that a line of a main class compared. */
public final class Comparison {
  private final String className;
  private final int line;
  private final Value left;
  private final Value right;

  public Comparison(String className, int line, Value left, Value right) {
    this.className = className;
    this.line = line;
    this.left = left;
    this.right = right;
  }

  void write(Line into) {
    into.beginObject().name("class").string(className).name("line").number(line);
    left.write(into.name("left"));
    right.write(into.name("right"));
    into.endObject();
  }

  @Override
  public boolean equals(Object object) {
    if (!(object instanceof Comparison)) {
      return false;
    }
    Comparison other = (Comparison) object;
    return line == other.line
        && className.equals(other.className)
        && left.equals(other.left)
        && right.equals(other.right);
  }

  @Override
  public int hashCode() {
    return Objects.hash(className, line, left, right);
  }
}
