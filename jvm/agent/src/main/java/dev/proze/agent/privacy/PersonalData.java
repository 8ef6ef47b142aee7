package dev.proze.agent.privacy;

/** Checks what a pattern cannot: word boundaries and check digits. */
final class PersonalData {
  private PersonalData() {}

  /**
   * Where the personal data in a match ends, or -1 if it holds none. A match may have run on into
   * the next word, so it is cut back at spaces.
   */
  static int confirmedEnd(String kind, String text, int start, int matchEnd) {
    if (kind.equals("email")) {
      return matchEnd;
    } else if (isWordAt(text, start - 1)) {
      return -1;
    }
    for (int end = matchEnd; end > start; end = text.lastIndexOf(' ', end - 1)) {
      if (!isWordAt(text, end) && isValid(kind, text.substring(start, end))) {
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
    int length = lettersAndDigits(piece).length();
    switch (kind) {
      case "iban":
        return length >= 15 && ibanRemainder(piece) == 1;
      case "card":
        return length >= 13 && luhnRemainder(piece) == 0;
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

  private static boolean isWordAt(String text, int index) {
    char c = index >= 0 && index < text.length() ? text.charAt(index) : ' ';
    return c < 0x80 && Character.isLetterOrDigit(c);
  }
}
