package dev.proze.runner.protocol;

import com.eclipsesource.json.Json;
import com.eclipsesource.json.JsonArray;
import com.eclipsesource.json.JsonObject;
import com.eclipsesource.json.JsonValue;
import java.io.File;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** Reads one JSON object of a message, and remembers which fields were asked for. */
final class Fields {
  private final JsonObject object;
  private final Set<String> read = new HashSet<>();
  private final List<Fields> children = new ArrayList<>();

  private Fields(JsonObject object) {
    this.object = object;
  }

  /** A message without content is a bare string. It reads as a tag on an empty object. */
  static Fields parse(String line) {
    JsonValue message = Json.parse(line);
    return new Fields(
        message.isString()
            ? Json.object().add(message.asString(), Json.object())
            : message.asObject());
  }

  /** The name of the one field, which says what kind of message this is. */
  String tag() {
    return object.names().get(0);
  }

  /** For a field that the engine leaves out when it has nothing to say. */
  boolean has(String name) {
    return object.get(name) != null;
  }

  boolean isNull(String name) {
    return get(name).isNull();
  }

  boolean bool(String name) {
    return get(name).asBoolean();
  }

  int integer(String name) {
    return get(name).asInt();
  }

  long longInteger(String name) {
    return get(name).asLong();
  }

  String string(String name) {
    return get(name).asString();
  }

  JsonArray array(String name) {
    return get(name).asArray();
  }

  Fields object(String name) {
    return child(get(name));
  }

  List<Integer> integers(String name) {
    List<Integer> integers = new ArrayList<>();
    for (JsonValue element : array(name)) {
      integers.add(element.asInt());
    }
    return Collections.unmodifiableList(integers);
  }

  List<String> strings(String name) {
    List<String> strings = new ArrayList<>();
    for (JsonValue element : array(name)) {
      strings.add(element.asString());
    }
    return Collections.unmodifiableList(strings);
  }

  /** Pairs of texts, each as a list of two. */
  List<List<String>> pairs(String name) {
    List<List<String>> pairs = new ArrayList<>();
    for (JsonValue pair : array(name)) {
      pairs.add(Arrays.asList(pair.asArray().get(0).asString(), pair.asArray().get(1).asString()));
    }
    return Collections.unmodifiableList(pairs);
  }

  List<File> files(String name) {
    List<File> files = new ArrayList<>();
    for (String path : strings(name)) {
      files.add(new File(path));
    }
    return Collections.unmodifiableList(files);
  }

  List<Fields> objects(String name) {
    List<Fields> objects = new ArrayList<>();
    for (JsonValue element : array(name)) {
      objects.add(child(element));
    }
    return objects;
  }

  /** Refuses a field that was not read, here or in any object that was reached from here. */
  void requireAllRead() {
    for (String name : object.names()) {
      if (!read.contains(name)) {
        throw UnreadableMessage.unknown("field", name);
      }
    }
    for (Fields child : children) {
      child.requireAllRead();
    }
  }

  private Fields child(JsonValue value) {
    Fields child = new Fields(value.asObject());
    children.add(child);
    return child;
  }

  private JsonValue get(String name) {
    JsonValue value = object.get(name);
    if (value == null) {
      throw new UnreadableMessage("it was not sent the field " + name);
    }
    read.add(name);
    return value;
  }
}
