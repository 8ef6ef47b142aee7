package dev.proze.runner.protocol;

import java.util.List;

/** What PIT tells a mutant by. */
public final class MutantId {
  /** The binary name. */
  public final String className;

  public final String method;
  public final String descriptor;
  public final String mutator;

  /** The instructions that it changes: several where javac has copied a {@code finally}. */
  public final List<Integer> indexes;

  public MutantId(
      String className, String method, String descriptor, String mutator, List<Integer> indexes) {
    this.className = className;
    this.method = method;
    this.descriptor = descriptor;
    this.mutator = mutator;
    this.indexes = indexes;
  }

  MutantId(Fields fields) {
    this(
        fields.string("class"),
        fields.string("method"),
        fields.string("descriptor"),
        fields.string("mutator"),
        fields.integers("indexes"));
  }

  Line write(Line line) {
    line.beginObject().name("class").string(className).name("method").string(method);
    line.name("descriptor").string(descriptor).name("mutator").string(mutator);
    line.name("indexes").beginArray();
    indexes.forEach(line::number);
    return line.endArray().endObject();
  }
}
