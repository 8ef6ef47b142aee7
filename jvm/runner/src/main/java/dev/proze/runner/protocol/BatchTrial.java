package dev.proze.runner.protocol;

import com.eclipsesource.json.JsonArray;
import com.eclipsesource.json.JsonValue;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/** One row of a batch, and how it is fed to the test. */
public final class BatchTrial {
  public final BatchSetup setup;

  /** Empty for a trial of the original arguments. */
  public final List<Value> row;

  private BatchTrial(BatchSetup setup, JsonArray cells) {
    this.setup = setup;
    row = Value.readAll(cells);
  }

  static List<BatchTrial> readAll(JsonArray pairs, List<BatchSetup> setups) {
    List<BatchTrial> all = new ArrayList<>(pairs.size());
    for (JsonValue element : pairs) {
      JsonArray pair = element.asArray();
      all.add(new BatchTrial(setups.get(pair.get(0).asInt()), pair.get(1).asArray()));
    }
    return Collections.unmodifiableList(all);
  }
}
