package dev.proze.runner.protocol;

/** A test method in a probe. */
public final class ProbedTest {
  public final int id;
  public final TestClass type;
  public final String method;
  public final String descriptor;
  public final int assertions;
  public final int slots;

  /** Null, or the subclass that runs it, where its class is nested in a superclass. */
  public final String outer;

  public ProbedTest(
      int id,
      TestClass type,
      String method,
      String descriptor,
      int assertions,
      int slots,
      String outer) {
    this.id = id;
    this.type = type;
    this.method = method;
    this.descriptor = descriptor;
    this.assertions = assertions;
    this.slots = slots;
    this.outer = outer;
  }

  /** Whether it only lends its name to scripts, and has nothing to run by itself. */
  public boolean isHost() {
    return method.isEmpty();
  }

  ProbedTest(Fields fields) {
    this(
        fields.integer("id"),
        new TestClass(fields.object("class")),
        fields.string("method"),
        fields.string("descriptor"),
        fields.integer("assertions"),
        fields.integer("slots"),
        fields.has("outer") ? fields.string("outer") : null);
  }
}
