package dev.proze.runner.protocol;

import com.eclipsesource.json.JsonArray;
import com.eclipsesource.json.JsonValue;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.List;

/** What some trials of a batch share. */
public final class BatchSetup {
  /** For the test as it stands. */
  public static final BatchSetup ORIGINAL = new BatchSetup();

  /** For each column its type, with binary names and type arguments. */
  public final List<String> columns;

  public final boolean explains;

  /** Whether its rows are made up, and so of no use if they are slow. */
  public final boolean isBrief;

  /** Null unless the trials report what they saw. */
  public final List<Observation> observations;

  /** Whether the trials report the operands of comparisons. */
  public final boolean notesOperands;

  /** Null unless it runs in the test's place. */
  public final Script script;

  private final BitSet leftOut = new BitSet();
  private final int[] columnOfSlot;

  private BatchSetup() {
    columns = Collections.emptyList();
    explains = false;
    isBrief = false;
    observations = null;
    notesOperands = false;
    script = null;
    columnOfSlot = new int[0];
  }

  private BatchSetup(Fields fields, List<Instruction> instructions) {
    columns = fields.strings("columns");
    explains = fields.bool("explain");
    isBrief = fields.has("isBrief") && fields.bool("isBrief");
    observations =
        fields.has("observations") ? Observation.readAll(fields.objects("observations")) : null;
    notesOperands = fields.has("notesOperands") && fields.bool("notesOperands");
    script = fields.has("script") ? new Script(fields.object("script"), instructions) : null;
    for (int step : fields.integers("leftOut")) {
      leftOut.set(step);
    }
    columnOfSlot = bySlot(fields.array("bindings"));
  }

  /** The column that fills a slot, or -1. */
  public int column(int slot) {
    return slot < columnOfSlot.length ? columnOfSlot[slot] : -1;
  }

  public boolean isWhole() {
    return leftOut.isEmpty();
  }

  public boolean leavesOut(int step) {
    return leftOut.get(step);
  }

  static List<BatchSetup> readAll(List<Fields> objects, List<Instruction> instructions) {
    List<BatchSetup> all = new ArrayList<>();
    for (Fields fields : objects) {
      all.add(new BatchSetup(fields, instructions));
    }
    return Collections.unmodifiableList(all);
  }

  private static int[] bySlot(JsonArray bindings) {
    int slots = 0;
    for (JsonValue pair : bindings) {
      slots = Math.max(slots, pair.asArray().get(0).asInt() + 1);
    }
    int[] columns = new int[slots];
    Arrays.fill(columns, -1);
    for (JsonValue pair : bindings) {
      columns[pair.asArray().get(0).asInt()] = pair.asArray().get(1).asInt();
    }
    return columns;
  }
}
