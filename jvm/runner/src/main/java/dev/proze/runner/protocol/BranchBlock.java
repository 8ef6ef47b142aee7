package dev.proze.runner.protocol;

/** Of 64 branches of one class, those that were taken. */
public final class BranchBlock {
  private final long key;
  private final long bits;

  public BranchBlock(long key, long bits) {
    this.key = key;
    this.bits = bits;
  }

  void write(Line line) {
    line.beginArray().number(key).literal(Long.toUnsignedString(bits)).endArray();
  }
}
