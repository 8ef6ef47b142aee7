package dev.proze.runner.protocol;

import java.util.List;

/** Writes one reply as JSON, without building a tree for each trial. It places the commas. */
final class Line {
  private static final String SHORTLY_ESCAPED = "\b\t\n\f\r";
  private static final String SHORT_ESCAPES = "btnfr";

  private final StringBuilder json = new StringBuilder(64);

  Line beginObject() {
    return literal("{");
  }

  Line endObject() {
    json.append('}');
    return this;
  }

  Line beginArray() {
    return literal("[");
  }

  Line endArray() {
    json.append(']');
    return this;
  }

  Line name(String name) {
    next().append('"').append(name).append("\":");
    return this;
  }

  Line number(long number) {
    next().append(number);
    return this;
  }

  Line nothing() {
    return literal("null");
  }

  Line literal(String text) {
    next().append(text);
    return this;
  }

  /** A lone surrogate becomes a question mark, since the engine's strings cannot hold one. */
  Line string(String text) {
    return text == null ? nothing() : quote(text, false);
  }

  /** Keeps every UTF-16 unit, and escapes as a capture does. */
  Line exactString(String text) {
    return quote(text, true);
  }

  Line strings(List<String> strings) {
    beginArray();
    for (String text : strings) {
      string(text);
    }
    return endArray();
  }

  @Override
  public String toString() {
    return json.toString();
  }

  private Line quote(String text, boolean exact) {
    next().append('"');
    for (int at = 0; at < text.length(); ) {
      int point = text.codePointAt(at);
      at += Character.charCount(point);
      boolean isLone = point >= Character.MIN_SURROGATE && point <= Character.MAX_SURROGATE;
      if (point == '"' || point == '\\') {
        json.append('\\').append((char) point);
      } else if (point >= ' ' && !isLone) {
        json.appendCodePoint(point);
      } else if (!exact && isLone) {
        json.append('?');
      } else if (!exact && SHORTLY_ESCAPED.indexOf(point) >= 0) {
        json.append('\\').append(SHORT_ESCAPES.charAt(SHORTLY_ESCAPED.indexOf(point)));
      } else {
        String digits = Integer.toHexString(point);
        json.append("\\u").append("0000", digits.length(), 4).append(digits);
      }
    }
    json.append('"');
    return this;
  }

  private StringBuilder next() {
    boolean follows = json.length() > 0 && "{[:".indexOf(json.charAt(json.length() - 1)) < 0;
    return follows ? json.append(',') : json;
  }
}
