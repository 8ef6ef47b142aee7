package dev.proze.runner.protocol;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Collections;
import java.util.List;
import java.util.UUID;

/** Of 64 branches or lines of one class, those that were reached. */
public final class PointBlock {
  /** A key is the name's hash, with the block number in its lowest bits. */
  private static final int BLOCK_BITS = 14;

  public final long key;
  public final long bits;

  public PointBlock(long key, long bits) {
    this.key = key;
    this.bits = bits;
  }

  /** {@code className} is an internal name. */
  public static long firstKey(String className) {
    long hash = UUID.nameUUIDFromBytes(className.getBytes(UTF_8)).getLeastSignificantBits();
    return hash >>> BLOCK_BITS + 1 << BLOCK_BITS;
  }

  public static PointBlock ofLine(long firstKey, int line) {
    return new PointBlock(firstKey + line / Long.SIZE, 1L << line % Long.SIZE);
  }

  /**
   * A lambda may share its line with the code that makes it, and so has a point of its own. Lombok
   * wraps a builder's default in much the same way.
   */
  public static List<PointBlock> ofLambda(String className, String method) {
    return method.startsWith("lambda$") || method.startsWith("$default$")
        ? Collections.singletonList(ofLine(firstKey(className + "#" + method), 0))
        : Collections.emptyList();
  }

  static Line writeAll(List<PointBlock> blocks, Line line) {
    line.beginArray();
    for (PointBlock block : blocks) {
      line.beginArray().number(block.key).literal(Long.toUnsignedString(block.bits)).endArray();
    }
    return line.endArray();
  }
}
