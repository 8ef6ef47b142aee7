package dev.proze.agent.config;

import java.util.List;

/** A method or constructor to record. Class names are internal ones, as in {@code acme/Cart}. */
public final class Target {
  /** Its place in the target list. */
  public final int index;

  public final String id;
  public final String owner;
  public final String name;
  public final String descriptor;

  /** A row holds this many of the last parameters; javac may have put others before them. */
  public final int arity;

  /** The positions in a row that a name marks as secret. */
  public final List<Integer> secretPositions;

  /** The project's classes that hold a body for it. */
  public final List<String> classes;

  private final List<Integer> uncaptured;

  /** The positions of what may hold other values. */
  private final List<Integer> wholes;

  /** The positions of those that may hold objects of the project. */
  private final List<Integer> objects;

  Target(int index, Fields fields) {
    objects = fields.listOrNone("objects", Integer.class);
    uncaptured = fields.listOrNone("uncaptured", Integer.class);
    wholes = fields.listOrNone("wholes", Integer.class);
    this.index = index;
    id = fields.text("id");
    owner = fields.text("owner");
    name = fields.text("name");
    descriptor = fields.text("descriptor");
    arity = fields.number("arity");
    secretPositions = fields.list("secret", Integer.class);
    classes = fields.list("classes", String.class);
  }

  /** Any other argument is never looked at, and null holds its place. */
  public boolean isCaptured(int position) {
    return !uncaptured.contains(position);
  }

  /** Whether the parameter is an array, a collection, a record or a value type. */
  public boolean isWhole(int position) {
    return wholes.contains(position);
  }

  /** Whether it is read by its fields. The row stands even if that fails. */
  public boolean isObject(int position) {
    return objects.contains(position);
  }

  public boolean takesWholes() {
    return !wholes.isEmpty();
  }

  /** The return type does not count, since an override may narrow it. */
  public boolean matches(String methodName, String methodDescriptor) {
    return name.equals(methodName)
        && descriptor.regionMatches(0, methodDescriptor, 0, descriptor.indexOf(')') + 1);
  }
}
