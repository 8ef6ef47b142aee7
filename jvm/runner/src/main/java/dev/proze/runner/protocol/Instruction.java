package dev.proze.runner.protocol;

import com.eclipsesource.json.JsonArray;
import com.eclipsesource.json.JsonValue;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/** A statement of a {@link Script}, or one step of a view of what it leaves. */
public final class Instruction {
  /** What it does. Operands are positions of earlier statements, unless it says otherwise. */
  public enum Kind {
    /** Gives the row's next value. */
    LITERAL,
    /** Of a constructor or a method. A receiver comes first; in a view it is the value so far. */
    CALL,
    /** Reads it, or sets it to a second operand. */
    FIELD,
    /** An array, a collection, an optional, or a map of keys and values in turn. */
    ITEMS,
    MOCK,
    /** Takes over the mock in the host's field that it names. */
    BEAN,
    /** A method or a field of the host. */
    OWN,
    /**
     * Through the client in the host's field that its type names. Its name is the method and the
     * URI. Its descriptor has a line for each operand: where that goes, a blank, and under what.
     */
    REQUEST,
    /** An object of an interface, whose methods give its operand, or nothing. */
    LAMBDA,
    /**
     * Stubs a method. Takes the mock; for each parameter the value that it must get, or the mock
     * for any; and its answers in turn.
     */
    RETURNS,
    /** It throws its answer. */
    THROWS,
    /** It gives its own first argument. */
    ECHOES,
    /** Starts a view, at its operand. */
    LOCAL,
    /** Its operand is a position in an array or a list. */
    ELEMENT,
    LENGTH,
    /** Of a response. Its type is the kind of the part. */
    PART,
    /** Of a text. They end the view. */
    LINES,
    /** Whether a text holds its name. */
    CONTAINS,
    /**
     * What the script has that equals the value, or each of its elements; or a constant of its
     * type.
     */
    KNOWN,
    /** The arguments of each call that a mock's method got. */
    CALLS,
    /** Its operand is a position among the arguments of the one such call. */
    ARGUMENT
  }

  public final Kind kind;

  /** The binary name of the class that it names, if any. */
  public final String type;

  public final String name;
  public final String descriptor;
  public final int[] operands;

  private Instruction(JsonArray parts) {
    kind = Kind.valueOf(parts.get(0).asString().toUpperCase(Locale.ROOT));
    type = parts.get(1).asString();
    name = parts.get(2).asString();
    descriptor = parts.get(3).asString();
    operands = parts.get(4).asArray().values().stream().mapToInt(JsonValue::asInt).toArray();
  }

  static List<Instruction> readAll(JsonArray all) {
    List<Instruction> instructions = new ArrayList<>(all.size());
    all.forEach(parts -> instructions.add(new Instruction(parts.asArray())));
    return instructions;
  }

  static List<Instruction> pick(JsonArray positions, List<Instruction> known) {
    List<Instruction> instructions = new ArrayList<>(positions.size());
    positions.forEach(position -> instructions.add(known.get(position.asInt())));
    return instructions;
  }
}
