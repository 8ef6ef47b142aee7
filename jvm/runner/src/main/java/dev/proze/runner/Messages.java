package dev.proze.runner;

import com.eclipsesource.json.Json;
import com.eclipsesource.json.JsonArray;
import com.eclipsesource.json.JsonObject;
import com.eclipsesource.json.JsonValue;
import java.io.File;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;

/** Converts between the protocol's arrays and Java's collections. */
public final class Messages {
  private Messages() {}

  public static List<String> strings(JsonObject message, String name) {
    List<String> strings = new ArrayList<>();
    for (JsonValue value : message.get(name).asArray()) {
      strings.add(value.asString());
    }
    return strings;
  }

  public static List<File> files(JsonObject message, String name) {
    List<File> files = new ArrayList<>();
    for (String path : strings(message, name)) {
      files.add(new File(path));
    }
    return files;
  }

  public static JsonArray array(Collection<String> strings) {
    return Json.array(strings.toArray(new String[0]));
  }
}
