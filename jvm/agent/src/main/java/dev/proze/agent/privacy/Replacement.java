package dev.proze.agent.privacy;

import java.util.BitSet;
import java.util.Map;
import java.util.TreeMap;

/** The stand-ins of one text, as the engine's {@code stand_in} module places them. */
final class Replacement {
  private final String text;
  private final BitSet claimed = new BitSet();
  private final TreeMap<Integer, Edit> edits = new TreeMap<>();

  Replacement(String text) {
    this.text = text;
  }

  boolean isFree(int start, int end) {
    return claimed.get(start, end).isEmpty();
  }

  boolean isPartlyFree(int start, int end) {
    return claimed.nextClearBit(start) < end;
  }

  void claim(int start, int end) {
    claimed.set(start, end);
  }

  /**
   * Character by character, so that separators keep their escapes, and only where nothing is
   * claimed. The last character takes what is left over.
   */
  void put(Reading reading, int start, int end, String standIn) {
    for (int at = start; at < end; at++) {
      int from = Math.min(at - start, standIn.length());
      int to = at + 1 == end ? standIn.length() : Math.min(from + 1, standIn.length());
      Edit edit = new Edit(reading.originalEnd(at + 1), standIn.substring(from, to));
      if (!edit.text.equals(reading.text.substring(at, at + 1))
          && isFree(reading.originalStart(at), edit.end)) {
        edits.put(reading.originalStart(at), edit);
      }
    }
  }

  String result() {
    StringBuilder result = new StringBuilder();
    int end = 0;
    for (Map.Entry<Integer, Edit> edit : edits.entrySet()) {
      result.append(text, end, edit.getKey()).append(edit.getValue().text);
      end = edit.getValue().end;
    }
    return result.append(text, end, text.length()).toString();
  }

  private static final class Edit {
    final int end;
    final String text;

    Edit(int end, String text) {
      this.end = end;
      this.text = text;
    }
  }
}
