package dev.proze.runner.protocol;

/** A test method in a probe. */
public final class ProbedTest {
  public final int id;
  public final TestClass type;
  public final String method;
  public final String descriptor;
  public final int assertions;
  public final int slots;

  public ProbedTest(
      int id, TestClass type, String method, String descriptor, int assertions, int slots) {
    this.id = id;
    this.type = type;
    this.method = method;
    this.descriptor = descriptor;
    this.assertions = assertions;
    this.slots = slots;
  }

  ProbedTest(Fields fields) {
    this(
        fields.integer("id"),
        new TestClass(fields.object("class")),
        fields.string("method"),
        fields.string("descriptor"),
        fields.integer("assertions"),
        fields.integer("slots"));
  }
}
