package dev.proze.runner.protocol;

import com.eclipsesource.json.JsonArray;
import com.eclipsesource.json.JsonValue;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Base64;
import java.util.Collections;
import java.util.List;
import java.util.function.Predicate;

/**
 * One argument, exactly. Whatever its kind, all that it holds is in {@link #text} and {@link
 * #parts}, so {@link #anyLeaf} cannot miss a kind.
 */
public final class Value {
  /** Java's null, or a type whose values can be captured. */
  public enum Kind {
    NULL("null"),
    BOOLEAN("boolean"),
    BYTE("byte"),
    SHORT("short"),
    CHAR("char"),
    INT("int"),
    LONG("long"),
    FLOAT("float"),
    DOUBLE("double"),
    /** Also a {@code char[]}, and the notation of a value type. */
    TEXT("text"),
    ENUM("enum"),
    BYTES("bytes"),
    /** Of another array, a collection or an optional. */
    ITEMS("items"),
    /** Its parts are keys and values in turn. */
    ENTRIES("entries"),
    /** Its parts are names and values in turn. */
    COMPONENTS("components");

    private final String tag;

    Kind(String tag) {
      this.tag = tag;
    }
  }

  static final Value NULL = new Value(Kind.NULL, "null");

  private static final Kind[] KINDS = Kind.values();

  public final Kind kind;

  /**
   * The characters, the constant's name, a number as Java's parsers take it, or one character for
   * each byte.
   */
  public final String text;

  /** Null for a leaf. */
  public final List<Value> parts;

  Value(Kind kind, String text) {
    this.kind = kind;
    this.text = text;
    parts = null;
  }

  Value(Kind kind, List<Value> parts) {
    this.kind = kind;
    this.parts = Collections.unmodifiableList(parts);
    text = "";
  }

  /** Gives null for an object that cannot be captured. */
  public static Value of(Object object) {
    return Snapshot.of(object);
  }

  /** Gives null for an array, or any object that holds others. */
  public static Value ofLeaf(Object object) {
    return object != null && object.getClass().isArray() ? null : Snapshot.leaf(object);
  }

  public boolean anyLeaf(Predicate<Value> wanted) {
    return parts == null ? wanted.test(this) : parts.stream().anyMatch(it -> it.anyLeaf(wanted));
  }

  /** Its characters, and one for each part. */
  public int size() {
    return parts == null ? text.length() : parts.stream().mapToInt(it -> 1 + it.size()).sum();
  }

  public byte[] bytes() {
    return text.getBytes(StandardCharsets.ISO_8859_1);
  }

  /** As code that takes bytes for text would read them. */
  public String decoded() {
    return kind == Kind.BYTES ? new String(bytes(), StandardCharsets.UTF_8) : text;
  }

  /** Whether it is a number in digits, which NaN and the infinities are not. */
  public boolean isFiniteNumber() {
    return parts == null && kind != Kind.NULL && kind != Kind.BOOLEAN && !isTextual();
  }

  /** Whether it is text, bytes, a character or a name: of a constant, of NaN or of an infinity. */
  public boolean isTextual() {
    if (kind == Kind.FLOAT || kind == Kind.DOUBLE) {
      return text.equals("NaN") || text.endsWith("Infinity");
    }
    return kind == Kind.TEXT || kind == Kind.CHAR || kind == Kind.ENUM || kind == Kind.BYTES;
  }

  @Override
  public boolean equals(Object other) {
    return other instanceof Value
        && kind == ((Value) other).kind
        && text.equals(((Value) other).text)
        && (parts == null || parts.equals(((Value) other).parts));
  }

  @Override
  public int hashCode() {
    return parts == null ? text.hashCode() : parts.hashCode();
  }

  static List<Value> readAll(JsonArray cells) {
    List<Value> values = new ArrayList<>(cells.size());
    for (int column = 0; column < cells.size(); column++) {
      values.add(read(cells.get(column)));
    }
    return Collections.unmodifiableList(values);
  }

  /** Does without {@link Fields}, since a batch holds values by the thousand. */
  static Value read(JsonValue json) {
    if (json.isString() && json.asString().equals(Kind.NULL.tag)) {
      return NULL;
    }
    if (json.isObject() && json.asObject().size() == 1) {
      String tag = json.asObject().names().get(0);
      for (Kind kind : KINDS) {
        if (kind.tag.equals(tag)) {
          return read(kind, json.asObject().get(tag));
        }
      }
    }
    // Leaves out the value, which may be a secret.
    throw new UnreadableMessage("it does not know the kind of a value");
  }

  private static Value read(Kind kind, JsonValue content) {
    if (kind == Kind.ITEMS) {
      return new Value(kind, readAll(content.asArray()));
    } else if (kind == Kind.ENTRIES || kind == Kind.COMPONENTS) {
      List<Value> parts = new ArrayList<>();
      for (JsonValue pair : content.asArray()) {
        JsonValue first = pair.asArray().get(0);
        parts.add(kind == Kind.ENTRIES ? read(first) : read(Kind.TEXT, first));
        parts.add(read(pair.asArray().get(1)));
      }
      return new Value(kind, parts);
    } else if (kind == Kind.BYTES) {
      return Snapshot.ofBytes(Base64.getDecoder().decode(content.asString()));
    }
    return new Value(kind, content.isString() ? content.asString() : content.toString());
  }

  void write(Line line) {
    if (kind == Kind.NULL) {
      line.string(kind.tag);
      return;
    }
    line.beginObject().name(kind.tag);
    if (parts != null) {
      writeParts(line);
    } else if (kind == Kind.BYTES) {
      line.string(Base64.getEncoder().encodeToString(bytes()));
    } else if (kind == Kind.ENUM) {
      line.string(text);
    } else if (isTextual()) {
      line.exactString(text);
    } else {
      line.literal(text);
    }
    line.endObject();
  }

  private void writeParts(Line line) {
    line.beginArray();
    for (int at = 0; at < parts.size(); at++) {
      if (kind == Kind.ITEMS) {
        parts.get(at).write(line);
      } else if (at % 2 == 1) {
        parts.get(at).write(line);
        line.endArray();
      } else if (kind == Kind.ENTRIES) {
        parts.get(at).write(line.beginArray());
      } else {
        line.beginArray().string(parts.get(at).text);
      }
    }
    line.endArray();
  }
}
