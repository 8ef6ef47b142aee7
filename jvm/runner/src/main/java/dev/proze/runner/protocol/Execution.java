package dev.proze.runner.protocol;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/** One execution of a generated test. */
public final class Execution {
  public final String className;

  /** Empty when the class failed as a whole. */
  public final String method;

  /** The row's position in the provider as written; null for a test without rows. */
  public final Integer row;

  public final Status status;
  public final String reason;

  public Execution(String className, String method, Integer row, Status status, String reason) {
    this.className = className;
    this.method = method;
    this.row = row;
    this.status = status;
    this.reason = reason;
  }

  private Execution(Fields fields) {
    this(
        fields.string("class"),
        fields.string("method"),
        fields.isNull("row") ? null : fields.integer("row"),
        Status.read(fields.string("status")),
        fields.string("reason"));
  }

  public Execution ended(Status newStatus, String newReason) {
    return new Execution(className, method, row, newStatus, newReason);
  }

  static List<Execution> readAll(List<Fields> objects) {
    List<Execution> all = new ArrayList<>();
    for (Fields fields : objects) {
      all.add(new Execution(fields));
    }
    return Collections.unmodifiableList(all);
  }

  void write(Line line) {
    line.beginObject().name("class").string(className).name("method").string(method);
    line.name("row").literal(String.valueOf(row));
    line.name("status").string(status.tag).name("reason").string(reason).endObject();
  }
}
