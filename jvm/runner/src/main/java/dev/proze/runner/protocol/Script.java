package dev.proze.runner.protocol;

import java.util.ArrayList;
import java.util.List;

/** Statements that no test holds, and what to find out once they have run. */
public final class Script {
  public final List<Instruction> statements;
  public final List<View> views = new ArrayList<>();

  /** It names instructions by their positions among those of its batch. */
  Script(Fields fields, List<Instruction> known) {
    statements = Instruction.pick(fields.array("statements"), known);
    fields.objects("views").forEach(view -> views.add(new View(view, known)));
  }

  /** A way from one of the script's values to another. */
  public static final class View {
    public final List<Instruction> path;

    /** Whether a short array, collection, map or value type is to be seen as a value. */
    public final boolean unpacks;

    private View(Fields fields, List<Instruction> known) {
      path = Instruction.pick(fields.array("path"), known);
      unpacks = fields.bool("unpacks");
    }
  }
}
