package dev.proze.agent.privacy;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** Tells a map's key or a record's component that is named like a secret, as the engine does. */
final class SecretNames {
  private final Set<String> secrets;
  private final int mostWords;

  SecretNames(List<String> secrets, int mostWords) {
    this.secrets = new HashSet<>(secrets);
    this.mostWords = mostWords;
  }

  /** For a number the secret's word must come last: {@code passwordLength} is none. */
  boolean marks(List<String> labels, boolean isNumber) {
    for (String label : labels) {
      for (Reading reading : Reading.both(label)) {
        List<String> words = wordsOf(reading.text);
        for (int end = isNumber ? words.size() : 1; end <= words.size(); end++) {
          if (endsInSecret(words.subList(0, end))) {
            return true;
          }
        }
      }
    }
    return false;
  }

  private boolean endsInSecret(List<String> words) {
    String tail = "";
    for (int start = words.size() - 1; start >= 0; start--) {
      tail = words.get(start) + tail;
      if (secrets.contains(tail)
          || tail.endsWith("s") && secrets.contains(tail.substring(0, tail.length() - 1))) {
        return true;
      }
    }
    return false;
  }

  /** Splits {@code setAPIKey2} into {@code set}, {@code api} and {@code key}. */
  List<String> wordsOf(String name) {
    List<String> words = new ArrayList<>();
    StringBuilder word = new StringBuilder();
    for (int at = 0; at <= name.length() && words.size() < mostWords; at++) {
      char letter = at < name.length() ? name.charAt(at) : ' ';
      boolean followsLower = at > 0 && Character.isLowerCase(name.charAt(at - 1));
      boolean leadsLower = at + 1 < name.length() && Character.isLowerCase(name.charAt(at + 1));
      boolean breaks =
          !Character.isAlphabetic(letter)
              || Character.isUpperCase(letter) && (followsLower || leadsLower);
      if (breaks && word.length() > 0) {
        words.add(word.toString());
        word.setLength(0);
      }
      if (Character.isAlphabetic(letter)) {
        word.append(Character.toLowerCase(letter));
      }
    }
    return words;
  }
}
