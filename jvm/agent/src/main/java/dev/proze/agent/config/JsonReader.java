package dev.proze.agent.config;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Reads the JSON that target lists use: objects, lists, strings and whole numbers. */
final class JsonReader {
  private final char[] text;
  private int position;

  private JsonReader(String text) {
    this.text = text.toCharArray();
  }

  /** Throws a RuntimeException for anything else. */
  static Object parse(String text) {
    return new JsonReader(text).value();
  }

  private Object value() {
    if (take('{')) {
      Map<Object, Object> fields = new HashMap<>();
      while (!take('}')) {
        Object name = value();
        take(':');
        fields.put(name, value());
        take(',');
      }
      return fields;
    } else if (take('[')) {
      List<Object> items = new ArrayList<>();
      while (!take(']')) {
        items.add(value());
        take(',');
      }
      return items;
    }
    return take('"') ? string() : number();
  }

  private boolean take(char expected) {
    while (text[position] <= ' ' || text[position] == '\ufeff') {
      position++;
    }
    boolean found = text[position] == expected;
    position += found ? 1 : 0;
    return found;
  }

  /** Any other word is read as null, so that a newer list gets as far as telling its format. */
  private Integer number() {
    int start = position;
    boolean isWhole = true;
    for (char c = text[position]; c > ' ' && ",:]}".indexOf(c) < 0; c = text[++position]) {
      isWhole &= c >= '0' && c <= '9';
    }
    return isWhole ? Integer.valueOf(new String(text, start, position - start)) : null;
  }

  /** Resolves escapes in place, which never lengthens the text. */
  private String string() {
    char[] chars = text;
    int start = position;
    int end = start;
    int next = start;
    for (char c = chars[next++]; c != '"'; c = chars[next++]) {
      if (c == '\\' && chars[next] == 'u') {
        c = (char) Integer.parseInt(new String(chars, next + 1, 4), 16);
        next += 5;
      } else if (c == '\\') {
        c = "\"\\/\b\f\n\r\t".charAt("\"\\/bfnrt".indexOf(chars[next++]));
      }
      chars[end++] = c;
    }
    position = next;
    return new String(chars, start, end - start);
  }
}
