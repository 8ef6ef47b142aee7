package dev.proze.runner.protocol;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/** A generated class, and what its tests may do. */
public final class GeneratedClass {
  public final TestClass type;

  /** The methods that return rows, as {@code acme.CartTest#rows}. */
  public final List<String> providers;

  /** The only tests to run, in a class that has tests of its own too. None means all. */
  public final List<String> methods;

  public final Effects permitted;

  /** How long one test may run on one row. */
  public final long limitMicros;

  GeneratedClass(Fields fields) {
    type = new TestClass(fields.object("class"));
    List<String> names = new ArrayList<>();
    fields.pairs("providers").forEach(pair -> names.add(String.join("#", pair)));
    providers = Collections.unmodifiableList(names);
    methods = fields.has("methods") ? fields.strings("methods") : Collections.emptyList();
    permitted = new Effects(fields.object("permitted"));
    limitMicros = fields.longInteger("limitMicros");
  }

  static List<GeneratedClass> readAll(List<Fields> objects) {
    List<GeneratedClass> all = new ArrayList<>();
    for (Fields fields : objects) {
      all.add(new GeneratedClass(fields));
    }
    return Collections.unmodifiableList(all);
  }
}
