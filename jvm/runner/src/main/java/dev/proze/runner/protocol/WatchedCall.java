package dev.proze.runner.protocol;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/** A call whose arguments are what an assertion checks. */
public final class WatchedCall {
  public final String owner;
  public final String name;
  public final String descriptor;

  /** The positions of the arguments that count. */
  public final List<Integer> arguments;

  public final boolean nullnessOnly;

  private WatchedCall(Fields fields) {
    owner = fields.string("owner");
    name = fields.string("name");
    descriptor = fields.string("descriptor");
    arguments = fields.integers("arguments");
    nullnessOnly = fields.bool("nullnessOnly");
  }

  static List<WatchedCall> readAll(List<Fields> objects) {
    List<WatchedCall> all = new ArrayList<>();
    for (Fields fields : objects) {
      all.add(new WatchedCall(fields));
    }
    return Collections.unmodifiableList(all);
  }
}
