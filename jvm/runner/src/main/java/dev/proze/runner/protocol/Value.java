package dev.proze.runner.protocol;

import com.eclipsesource.json.JsonArray;
import com.eclipsesource.json.JsonValue;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/** One argument, exactly: its kind, and the text that a capture holds for it. */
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
    TEXT("text"),
    ENUM("enum");

    private final String tag;

    Kind(String tag) {
      this.tag = tag;
    }
  }

  private static final Kind[] KINDS = Kind.values();
  private static final Value NULL = new Value(Kind.NULL, "null");

  public final Kind kind;

  /** The characters, the constant's name, or a number as Java's parsers take it. */
  public final String text;

  private Value(Kind kind, String text) {
    this.kind = kind;
    this.text = text;
  }

  /** Gives null for an object that cannot be captured. */
  public static Value of(Object object) {
    if (object == null) {
      return NULL;
    } else if (object instanceof Enum) {
      return new Value(Kind.ENUM, ((Enum<?>) object).name());
    }
    Kind kind = kindOf(object);
    return kind == null ? null : new Value(kind, object.toString());
  }

  /** Whether it is a number in digits, which NaN and the infinities are not. */
  public boolean isFiniteNumber() {
    return kind != Kind.NULL && kind != Kind.BOOLEAN && !isTextual();
  }

  /** Whether it is text, a character or a name: of a constant, of NaN or of an infinity. */
  public boolean isTextual() {
    if (kind == Kind.FLOAT || kind == Kind.DOUBLE) {
      return text.equals("NaN") || text.endsWith("Infinity");
    }
    return kind == Kind.TEXT || kind == Kind.CHAR || kind == Kind.ENUM;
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
      JsonValue content = json.asObject().get(tag);
      for (Kind kind : KINDS) {
        if (kind.tag.equals(tag)) {
          return new Value(kind, content.isString() ? content.asString() : content.toString());
        }
      }
    }
    // Leaves out the value, which may be a secret.
    throw new UnreadableMessage("it does not know the kind of a value");
  }

  void write(Line line) {
    if (kind == Kind.NULL) {
      line.string(kind.tag);
      return;
    }
    line.beginObject().name(kind.tag);
    if (kind == Kind.ENUM) {
      line.string(text);
    } else if (isTextual()) {
      line.exactString(text);
    } else {
      line.literal(text);
    }
    line.endObject();
  }

  private static Kind kindOf(Object object) {
    if (object instanceof String) {
      return Kind.TEXT;
    } else if (object instanceof Integer) {
      return Kind.INT;
    } else if (object instanceof Long) {
      return Kind.LONG;
    } else if (object instanceof Boolean) {
      return Kind.BOOLEAN;
    } else if (object instanceof Character) {
      return Kind.CHAR;
    } else if (object instanceof Double) {
      return Kind.DOUBLE;
    } else if (object instanceof Float) {
      return Kind.FLOAT;
    } else if (object instanceof Byte) {
      return Kind.BYTE;
    } else if (object instanceof Short) {
      return Kind.SHORT;
    }
    return null;
  }
}
