package dev.proze.agent.record;

import dev.proze.agent.value.Cell;
import java.nio.charset.StandardCharsets;
import java.util.List;

/** Builds one line of a capture file. Every value survives exactly. */
final class JsonLine {
  private final StringBuilder json = new StringBuilder(256).append('{');

  JsonLine with(String name, Object value) {
    member(name, value);
    return this;
  }

  byte[] toBytes() {
    return json.append("}\n").toString().getBytes(StandardCharsets.UTF_8);
  }

  private void write(Object value) {
    if (value instanceof Cell) {
      writeCell((Cell) value);
    } else if (value instanceof Object[]) {
      Object[] items = (Object[]) value;
      json.append('[');
      for (int index = 0; index < items.length; index++) {
        json.append(index > 0 ? "," : "");
        write(items[index]);
      }
      json.append(']');
    } else if (value instanceof Enum) {
      quote(((Enum<?>) value).name());
    } else if (value instanceof String || value instanceof Character || isNotFinite(value)) {
      quote(value.toString());
    } else {
      json.append(value);
    }
  }

  private void writeCell(Cell cell) {
    switch (cell.kind) {
      case SCALAR:
        write(cell.scalar);
        break;
      case TEXT:
      case ENCODED:
        quote(cell.text);
        break;
      case BINARY:
        json.append("{\"hex\":\"");
        for (char next : cell.text.toCharArray()) {
          json.append(Character.forDigit(next >> 4, 16)).append(Character.forDigit(next & 15, 16));
        }
        json.append("\"}");
        break;
      case ITEMS:
        write(cell.parts.toArray());
        break;
      case ENTRIES:
        writeEntries(cell.parts);
        break;
      case COMPONENTS:
      case FIELDS:
        json.append('{');
        for (Cell part : cell.parts) {
          member(part.name, part);
        }
        json.append('}');
        break;
    }
  }

  /** As an object where each key can be a name, and else as pairs. */
  private void writeEntries(List<Cell> parts) {
    Object[] pairs = new Object[parts.size() / 2];
    boolean hasNames = true;
    for (int at = 0; at < pairs.length; at++) {
      Cell key = parts.get(2 * at);
      pairs[at] = new Object[] {key, parts.get(2 * at + 1)};
      hasNames &= key.kind == Cell.Kind.TEXT || key.scalar instanceof Enum;
    }
    if (!hasNames) {
      write(pairs);
      return;
    }
    json.append('{');
    for (int at = 0; at < parts.size(); at += 2) {
      member(parts.get(at).asLabel(), parts.get(at + 1));
    }
    json.append('}');
  }

  private void member(String name, Object value) {
    json.append(json.charAt(json.length() - 1) == '{' ? "" : ",");
    quote(name);
    json.append(':');
    write(value);
  }

  private static boolean isNotFinite(Object value) {
    return value instanceof Number && !Double.isFinite(((Number) value).doubleValue());
  }

  private void quote(String text) {
    json.append('"');
    for (int index = 0; index < text.length(); ) {
      int c = text.codePointAt(index);
      index += Character.charCount(c);
      if (c == '"' || c == '\\') {
        json.append('\\').append((char) c);
      } else if (c < ' ' || (c >= Character.MIN_SURROGATE && c <= Character.MAX_SURROGATE)) {
        json.append("\\u").append(Integer.toHexString(0x10000 | c), 1, 5);
      } else {
        json.appendCodePoint(c);
      }
    }
    json.append('"');
  }
}
