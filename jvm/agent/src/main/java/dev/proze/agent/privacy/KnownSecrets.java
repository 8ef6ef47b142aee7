package dev.proze.agent.privacy;

import java.util.BitSet;
import java.util.LinkedHashSet;
import java.util.Set;

/** Recognises the latest secrets inside other text. It keeps hashes, so a heap dump shows none. */
final class KnownSecrets {
  /** Of the values that a name has marked as secret. The oldest is forgotten first. */
  private static final int MOST = 2048;

  /** A longer secret is known by its start. */
  private static final int LONGEST = 32;

  private final Set<Long> hashes = new LinkedHashSet<>();
  private final BitSet lengths = new BitSet();

  synchronized void add(String secret) {
    int length = Math.min(secret.length(), LONGEST);
    long hash = 0;
    for (int index = 0; index < length; index++) {
      hash = next(hash, secret.charAt(index));
    }
    lengths.set(length);
    hashes.remove(hash);
    hashes.add(hash);
    if (hashes.size() > MOST) {
      hashes.remove(hashes.iterator().next());
    }
  }

  synchronized boolean isAnyIn(String text) {
    for (int start = 0; start < text.length() && !hashes.isEmpty(); start++) {
      int end = Math.min(text.length(), start + lengths.length() - 1);
      long hash = 0;
      for (int index = start; index < end; index++) {
        hash = next(hash, text.charAt(index));
        if (lengths.get(index - start + 1) && hashes.contains(hash)) {
          return true;
        }
      }
    }
    return false;
  }

  private static long next(long hash, char c) {
    return (hash + c + 1) * 0x9E3779B97F4A7C15L;
  }
}
