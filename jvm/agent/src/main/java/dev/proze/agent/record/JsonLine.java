package dev.proze.agent.record;

import java.nio.charset.StandardCharsets;

/** Builds one line of a capture file. Every value survives exactly. */
final class JsonLine {
  private final StringBuilder json = new StringBuilder(256).append('{');

  JsonLine with(String name, Object value) {
    json.append(json.length() > 1 ? ",\"" : "\"").append(name).append("\":");
    write(value);
    return this;
  }

  byte[] toBytes() {
    return json.append("}\n").toString().getBytes(StandardCharsets.UTF_8);
  }

  private void write(Object value) {
    if (value instanceof Object[]) {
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
