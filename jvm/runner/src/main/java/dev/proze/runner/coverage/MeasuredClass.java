package dev.proze.runner.coverage;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.proze.runner.protocol.BranchBlock;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.UUID;

/** One main class's probes, and the branches that they stand for. */
final class MeasuredClass {
  /** A key is the name's hash, with the block number in its lowest bits. */
  private static final int BLOCK_BITS = 14;

  private final long firstKey;
  private final byte[] bytes;
  private final boolean[] hits;
  private BitSet[] branchesOfProbe;

  MeasuredClass(String name, byte[] bytes, boolean[] hits) {
    long hash = UUID.nameUUIDFromBytes(name.getBytes(UTF_8)).getLeastSignificantBits();
    firstKey = hash >>> BLOCK_BITS + 1 << BLOCK_BITS;
    this.bytes = bytes;
    this.hits = hits;
  }

  void reset() {
    Arrays.fill(hits, false);
  }

  synchronized void addTaken(List<BranchBlock> blocks) {
    BitSet taken = new BitSet(0);
    for (int probe = 0; probe < hits.length; probe++) {
      if (hits[probe]) {
        if (branchesOfProbe == null) {
          branchesOfProbe = BranchMap.of(bytes, hits.length);
        }
        taken.or(branchesOfProbe[probe]);
      }
    }
    long[] words = taken.toLongArray();
    for (int block = 0; block < words.length; block++) {
      if (words[block] != 0) {
        blocks.add(new BranchBlock(firstKey + block, words[block]));
      }
    }
  }
}
