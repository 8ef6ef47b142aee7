package dev.proze.runner.protocol;

import java.util.List;

/** One generated test. Methods go by names like {@code acme.CartTest#rows}. */
public final class AuditedTest {
  public final GeneratedClass generated;

  /** The simple name of the method to run. */
  public final String method;

  /** The test that it was made from. */
  public final TestClass original;

  public final String originalMethod;

  /** Gives its rows. Null when each row is a test. */
  public final String provider;

  /** The method or constructor whose first parameters take a row. */
  public final String receiver;

  /** For each column its type, with binary names and type arguments. */
  public final List<String> columns;

  /** A row that it rejected in trials, or null. */
  public final List<Value> rejected;

  /** Whether it gets the module's classes, and so their static state, anew. */
  public final boolean isolated;

  AuditedTest(Fields fields) {
    generated = new GeneratedClass(fields.object("generated"));
    method = fields.string("method");
    original = new TestClass(fields.object("original"));
    originalMethod = fields.string("originalMethod");
    Fields table = fields.object("table");
    provider = table.isNull("provider") ? null : String.join("#", table.strings("provider"));
    receiver = String.join("#", table.strings("receiver"));
    columns = fields.strings("columns");
    rejected = fields.isNull("rejected") ? null : Value.readAll(fields.array("rejected"));
    isolated = fields.bool("isolated");
  }
}
