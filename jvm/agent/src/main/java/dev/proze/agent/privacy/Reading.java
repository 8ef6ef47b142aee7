package dev.proze.agent.privacy;

import java.nio.charset.StandardCharsets;
import java.text.Normalizer;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A text as a person would read it: escapes resolved, and look-alike characters made plain. The
 * engine's {@code reading} module does the same.
 */
final class Reading {
  private static final int MOST_LAYERS = 6;
  private static final int INVISIBLE = -1;
  private static final List<String> ENTITIES =
      Arrays.asList("amp", "lt", "gt", "quot", "apos", "nbsp", "colon", "equals", "commat");
  private static final String ENTITY_CHARACTERS = "&<>\"' :=@";

  /** An escape of a URL, of JSON and its kin, or of XML; or a character outside plain ASCII. */
  private static final Pattern SPELLING =
      Pattern.compile(
          ("%[CDcd]H%[89ABab]H|%[Ee]H(?:%[89ABab]H){2}|%[Ff]H(?:%[89ABab]H){3}|%HH|"
                  + "[%\\\\]uHHHH|\\\\xHH|\\\\[tnr -/:-@\\[-`{-~]|"
                  + "&#[0-9]{1,7};|&#[xX]H{1,6};|&(?:"
                  + String.join("|", ENTITIES)
                  + ");|[^\\t\\n\\r -~]")
              .replace("H", "[0-9A-Fa-f]"));

  final String text;

  /** For each char, where it is spelled in the original. Null for the original itself. */
  private final int[] starts;

  private final int[] ends;

  private Reading(String text, int[] starts, int[] ends) {
    this.text = text;
    this.starts = starts;
    this.ends = ends;
  }

  /** The plain reading, and then the text as it stands if that differs. */
  static Reading[] both(String text) {
    Reading original = new Reading(text, null, null);
    Reading plain = original;
    for (int layer = 0; layer < MOST_LAYERS; layer++) {
      Reading next = plain.resolved();
      if (next == null) {
        break;
      }
      plain = next;
    }
    return plain == original ? new Reading[] {original} : new Reading[] {plain, original};
  }

  /** Where a stretch of this text that starts here does so in the original. */
  int originalStart(int start) {
    return starts == null ? start : starts[start];
  }

  int originalEnd(int end) {
    return ends == null ? end : ends[end - 1];
  }

  /** With one layer of escapes less, or null if there is none. */
  private Reading resolved() {
    Matcher found = SPELLING.matcher(text);
    boolean hasFound = found.find();
    if (!hasFound) {
      return null;
    }
    StringBuilder plain = new StringBuilder();
    int[] newStarts = new int[text.length()];
    int[] newEnds = new int[text.length()];
    for (int at = 0, end; at < text.length(); at = end) {
      int first = plain.length();
      int character = text.charAt(at);
      end = at + 1;
      if (hasFound && found.start() == at) {
        character = plain(characterOf(found.group()));
        end = found.end();
        hasFound = found.find();
      }
      if (character != INVISIBLE) {
        plain.appendCodePoint(character);
        Arrays.fill(newStarts, first, plain.length(), originalStart(at));
        Arrays.fill(newEnds, first, plain.length(), originalEnd(end));
      }
    }
    return text.contentEquals(plain) ? null : new Reading(plain.toString(), newStarts, newEnds);
  }

  private static int characterOf(String spelling) {
    if (spelling.startsWith("%u") || spelling.startsWith("\\u") || spelling.startsWith("\\x")) {
      return code(spelling.substring(2), 16);
    } else if (spelling.startsWith("%")) {
      byte[] bytes = new byte[spelling.length() / 3];
      for (int index = 0; index < bytes.length; index++) {
        bytes[index] = (byte) code(spelling.substring(3 * index + 1, 3 * index + 3), 16);
      }
      return bytes.length == 1
          ? bytes[0] & 0xff
          : new String(bytes, StandardCharsets.UTF_8).codePointAt(0);
    } else if (spelling.startsWith("&#x") || spelling.startsWith("&#X")) {
      return code(spelling.substring(3), 16);
    } else if (spelling.startsWith("&#")) {
      return code(spelling.substring(2), 10);
    } else if (spelling.startsWith("&")) {
      return ENTITY_CHARACTERS.charAt(
          ENTITIES.indexOf(spelling.substring(1, spelling.length() - 1)));
    }
    int last = spelling.codePointBefore(spelling.length());
    int control = "tnr".indexOf(last);
    return control < 0 ? last : "\t\n\r".charAt(control);
  }

  private static int code(String digits, int radix) {
    int code = Integer.parseInt(digits.replace(";", ""), radix);
    return code > Character.MAX_CODE_POINT || isIn(code, 0xd800, 0xdfff) ? 0xfffd : code;
  }

  /** The ASCII character that it looks like, else itself. */
  private static int plain(int c) {
    if (c == 0
        || c == 0xad
        || c == 0xfeff
        || isIn(c, 0x200b, 0x200f)
        || isIn(c, 0x202a, 0x202e)
        || isIn(c, 0x2060, 0x2069)) {
      return INVISIBLE;
    } else if (c == 0xb || c == 0xc || c == 0x85 || c == 0x2028 || c == 0x2029) {
      return '\n';
    } else if (isIn(c, 0x2010, 0x2015) || c == 0x2212) {
      return '-';
    } else if (isIn(c, 0x2018, 0x201b)) {
      return '\'';
    } else if (c == 0xab || c == 0xbb || isIn(c, 0x201c, 0x201f)) {
      return '"';
    } else if (c == 0xb7 || c == 0x2022) {
      return '.';
    } else if (isIn(c, 0x660, 0x669) || isIn(c, 0x6f0, 0x6f9)) {
      return '0' + c % 16;
    } else if (c < 0x80) {
      return c;
    }
    String folded = Normalizer.normalize(new String(Character.toChars(c)), Normalizer.Form.NFKC);
    return folded.length() == 1 && folded.charAt(0) < 0x80 ? folded.charAt(0) : c;
  }

  private static boolean isIn(int c, int first, int last) {
    return first <= c && c <= last;
  }
}
