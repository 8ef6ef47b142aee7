package dev.proze.runner.protocol;

import java.util.ArrayList;
import java.util.List;

/** Statements that no test holds, and what to find out once they have run. */
public final class Script {
  public final List<Instruction> statements;
  public final List<View> views = new ArrayList<>();

  Script(Fields fields) {
    statements = Instruction.readAll(fields.array("statements"));
    fields.objects("views").forEach(view -> views.add(new View(view)));
  }

  /** A way from one of the script's values to another. */
  public static final class View {
    public final List<Instruction> path;

    /** Whether a short array, collection, map or value type is to be seen as a value. */
    public final boolean unpacks;

    private View(Fields fields) {
      path = Instruction.readAll(fields.array("path"));
      unpacks = fields.bool("unpacks");
    }
  }
}
