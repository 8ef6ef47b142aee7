package dev.proze.runner.protocol;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/** A class of tests, by its binary name. */
public final class TestClass {
  public final String name;
  public final Framework framework;

  public TestClass(String name, Framework framework) {
    this.name = name;
    this.framework = framework;
  }

  TestClass(Fields fields) {
    this(fields.string("name"), Framework.read(fields.string("framework")));
  }

  static List<TestClass> readAll(List<Fields> objects) {
    List<TestClass> all = new ArrayList<>();
    for (Fields fields : objects) {
      all.add(new TestClass(fields));
    }
    return Collections.unmodifiableList(all);
  }
}
