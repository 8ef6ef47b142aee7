package dev.proze.runner.protocol;

import com.eclipsesource.json.JsonArray;
import com.eclipsesource.json.JsonValue;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/** A file to compile. */
public final class SourceText {
  /** Below its source root. */
  public final String path;

  public final String text;

  private SourceText(JsonArray pair) {
    path = pair.get(0).asString();
    text = pair.get(1).asString();
  }

  static List<SourceText> readAll(JsonArray pairs) {
    List<SourceText> all = new ArrayList<>();
    for (JsonValue pair : pairs) {
      all.add(new SourceText(pair.asArray()));
    }
    return Collections.unmodifiableList(all);
  }
}
