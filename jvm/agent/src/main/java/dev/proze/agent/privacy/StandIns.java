package dev.proze.agent.privacy;

import java.util.Locale;
import java.util.regex.Pattern;

/** Makes up data of the same kind, exactly as the engine's {@code stand_in} module does. */
final class StandIns {
  private static final String[] NETWORKS = {"192.0.2.", "198.51.100.", "203.0.113."};

  private static final Pattern DATE = Pattern.compile("[0-9]{4}-[0-9]{2}-[0-9]{2}");

  private int state;

  /** Only 16 bits of the original decide its stand-in. */
  private StandIns(String piece) {
    int hash = 0x811c9dc5;
    for (char c : PersonalData.lettersAndDigits(piece).toCharArray()) {
      hash = (hash ^ Character.toLowerCase(c)) * 0x01000193;
    }
    state = (hash ^ hash >>> 16) & 0xffff;
  }

  static String of(String kind, String piece) {
    StandIns dice = new StandIns(piece);
    String bare = PersonalData.lettersAndDigits(piece);
    switch (kind) {
      case "email":
        int domain = Math.max(piece.lastIndexOf(' '), piece.lastIndexOf('@')) + 1;
        return dice.scramble(piece.substring(0, domain)) + "example.com";
      case "ipv4":
        return NETWORKS[dice.roll(NETWORKS.length)] + (1 + dice.roll(254));
      case "ipv6":
        return "2001:db8::" + Integer.toHexString(1 + dice.roll(0xffff));
      case "iban":
        String country = bare.substring(0, 2);
        String account = dice.scramble(bare.substring(4));
        int check = 98 - PersonalData.ibanRemainder(country + "00" + account);
        return laidOutAs(piece, country + check / 10 + check % 10 + account);
      case "card":
        String body = bare.substring(0, 2) + dice.scramble(bare.substring(2, bare.length() - 1));
        return laidOutAs(piece, body + (10 - PersonalData.luhnRemainder(body + "0")) % 10);
      default:
        return laidOutAs(piece, bare.substring(0, 2) + dice.scramble(bare.substring(2)));
    }
  }

  /**
   * For a value that only its name marks as personal. A date stays one, within the same five years.
   */
  static String forAny(String text) {
    StandIns dice = new StandIns(text);
    if (!DATE.matcher(text).lookingAt()) {
      return dice.scramble(text);
    }
    int year = Integer.parseInt(text.substring(0, 4));
    year += dice.roll(5) - year % 5;
    String date =
        String.format(Locale.ROOT, "%04d-%02d-%02d", year, 1 + dice.roll(12), 1 + dice.roll(28));
    return date + text.substring(date.length());
  }

  /** With as many digits, and a first one that keeps it in the range of its type. */
  static long forNumber(long number) {
    String digits = Long.toString(number).replace("-", "");
    return Long.parseLong("1" + new StandIns(digits).scramble(digits.substring(1)))
        * Long.signum(number);
  }

  /** The piece with these letters and digits for its own. */
  private static String laidOutAs(String piece, String madeUp) {
    char[] chars = piece.toCharArray();
    for (int index = 0, next = 0; index < chars.length; index++) {
      chars[index] = PersonalData.isWordAt(piece, index) ? madeUp.charAt(next++) : chars[index];
    }
    return new String(chars);
  }

  private int roll(int sides) {
    state = state * 1103515245 + 12345;
    return (state >>> 16) % sides;
  }

  /** Swaps letters for letters and digits for digits. */
  private String scramble(String text) {
    char[] chars = text.toCharArray();
    for (int index = 0; index < chars.length; index++) {
      char c = chars[index];
      if (c >= '0' && c <= '9') {
        chars[index] = (char) ('0' + roll(10));
      } else if (c >= 'A' && c <= 'Z') {
        chars[index] = (char) ('A' + roll(26));
      } else if ((c >= 'a' && c <= 'z') || c >= 0x80) {
        chars[index] = (char) ('a' + roll(26));
      }
    }
    return new String(chars);
  }
}
