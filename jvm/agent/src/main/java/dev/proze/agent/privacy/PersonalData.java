package dev.proze.agent.privacy;

import java.util.Arrays;
import java.util.List;

/** Checks what a pattern cannot: word boundaries and check digits. */
final class PersonalData {
  private static final List<String> UNISSUED = Arrays.asList("20", "21", "28", "29");

  private PersonalData() {}

  /** Only its check digits tell where it starts and ends among other groups of digits. */
  static boolean hasCheckDigits(String kind) {
    return kind.equals("iban") || kind.equals("card");
  }

  /**
   * Where the personal data in a match ends, or -1 if it holds none. A match may have run on into
   * the next word, so it is cut back word by word.
   */
  static int confirmedEnd(String kind, String text, int start, int matchEnd) {
    if (kind.equals("email")) {
      return matchEnd;
    } else if (isWordAt(text, start - 1)) {
      return -1;
    }
    // In a list of small numbers, some stretch would always pass.
    boolean hasSmallGroups =
        kind.equals("card")
            && !(isWordAt(text, start + 1)
                && isWordAt(text, start + 2)
                && isWordAt(text, start + 3));
    for (int end = matchEnd; end > start; end--) {
      boolean mayCut = end == matchEnd || at(text, end) == ' ' || hasCheckDigits(kind);
      boolean isInList = isDigit(at(text, start - 2)) || isDigit(at(text, end + 1));
      if (mayCut
          && isWordAt(text, end - 1)
          && !isWordAt(text, end)
          && !(hasSmallGroups && isInList)
          && isValid(kind, text.substring(start, end))) {
        return end;
      }
    }
    return -1;
  }

  static int luhnRemainder(String number) {
    String digits = lettersAndDigits(number);
    int sum = 0;
    for (int place = 0; place < digits.length(); place++) {
      int digit = digits.charAt(digits.length() - 1 - place) - '0';
      sum += place % 2 == 1 ? digit * 2 % 10 + digit / 5 : digit;
    }
    return sum % 10;
  }

  static int ibanRemainder(String iban) {
    int rest = 0;
    for (char c : lettersAndDigits(iban.substring(4) + iban.substring(0, 4)).toCharArray()) {
      int digit = Character.digit(c, 36);
      rest = (rest * (digit > 9 ? 100 : 10) + digit) % 97;
    }
    return rest;
  }

  static String lettersAndDigits(String text) {
    StringBuilder kept = new StringBuilder();
    for (int index = 0; index < text.length(); index++) {
      if (isWordAt(text, index)) {
        kept.append(text.charAt(index));
      }
    }
    return kept.toString();
  }

  private static boolean isValid(String kind, String piece) {
    String bare = lettersAndDigits(piece);
    int length = bare.length();
    switch (kind) {
      case "iban":
        return length >= 15 && digitsIn(bare) >= 9 && ibanRemainder(bare) == 1;
      case "card":
        boolean isFraction =
            piece.length() == length + 1 && (piece.contains(".") || piece.contains(","));
        boolean isIssued = length >= 13 && length <= 19 && !UNISSUED.contains(bare.substring(0, 2));
        return isIssued && !isFraction && luhnRemainder(bare) == 0;
      case "phone":
        return length >= 8;
      case "ipv4":
        return isHostAddress(piece.split("\\."));
      default:
        return true;
    }
  }

  private static boolean isHostAddress(String[] parts) {
    for (String part : parts) {
      if (Integer.parseInt(part) > 255) {
        return false;
      }
    }
    int first = Integer.parseInt(parts[0]);
    return parts.length == 4 && first != 0 && first != 127 && first != 255;
  }

  private static int digitsIn(String text) {
    int count = 0;
    for (char c : text.toCharArray()) {
      count += isDigit(c) ? 1 : 0;
    }
    return count;
  }

  static boolean isWordAt(String text, int index) {
    char c = at(text, index);
    return c < 0x80 && Character.isLetterOrDigit(c);
  }

  private static boolean isDigit(char c) {
    return c >= '0' && c <= '9';
  }

  private static char at(String text, int index) {
    return index >= 0 && index < text.length() ? text.charAt(index) : ' ';
  }
}
