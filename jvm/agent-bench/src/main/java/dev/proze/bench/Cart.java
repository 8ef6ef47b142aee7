package dev.proze.bench;

import java.util.List;
import org.openjdk.jmh.annotations.CompilerControl;

/** The targets. They stay calls, so that the bare case is a call too. */
final class Cart {
  private Cart() {}

  @CompilerControl(CompilerControl.Mode.DONT_INLINE)
  static int add(String item, int count) {
    return item.length() + count;
  }

  @CompilerControl(CompilerControl.Mode.DONT_INLINE)
  static long price(long cents) {
    return cents + 1;
  }

  @CompilerControl(CompilerControl.Mode.DONT_INLINE)
  static int tag(List<String> tags) {
    return tags.size();
  }

  @CompilerControl(CompilerControl.Mode.DONT_INLINE)
  static int put(Line line) {
    return line.count;
  }

  @CompilerControl(CompilerControl.Mode.DONT_INLINE)
  static int load(byte[] picture) {
    return picture.length;
  }
}
