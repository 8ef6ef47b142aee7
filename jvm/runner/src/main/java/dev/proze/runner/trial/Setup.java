package dev.proze.runner.trial;

import com.eclipsesource.json.JsonArray;
import com.eclipsesource.json.JsonObject;
import com.eclipsesource.json.JsonValue;
import dev.proze.runner.Messages;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.List;

/** What the trials of one candidate share. */
final class Setup {
  static final Setup ORIGINAL = new Setup();

  final List<String> columnTypes;
  final BitSet leftOut = new BitSet();
  final boolean explains;
  private final int[] columnOfSlot;

  private Setup() {
    columnTypes = Collections.emptyList();
    explains = false;
    columnOfSlot = new int[0];
  }

  Setup(JsonObject message, int slots) {
    columnTypes = Messages.strings(message, "columns");
    explains = message.get("explain").asBoolean();
    for (JsonValue step : message.get("leftOut").asArray()) {
      leftOut.set(step.asInt());
    }
    columnOfSlot = new int[slots];
    Arrays.fill(columnOfSlot, -1);
    for (JsonValue value : message.get("bindings").asArray()) {
      JsonArray binding = value.asArray();
      columnOfSlot[binding.get(0).asInt()] = binding.get(1).asInt();
    }
  }

  /** The column that fills a slot, or -1. */
  int column(int slot) {
    return slot < columnOfSlot.length ? columnOfSlot[slot] : -1;
  }
}
