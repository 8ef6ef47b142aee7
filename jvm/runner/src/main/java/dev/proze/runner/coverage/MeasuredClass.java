package dev.proze.runner.coverage;

import dev.proze.runner.protocol.PointBlock;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;

/** One main class's probes, and the branches that they stand for. */
final class MeasuredClass {
  private final long firstKey;
  private final byte[] bytes;
  private final boolean[] hits;
  private BitSet[] branchesOfProbe;

  MeasuredClass(String name, byte[] bytes, boolean[] hits) {
    firstKey = PointBlock.firstKey(name);
    this.bytes = bytes;
    this.hits = hits;
  }

  void reset() {
    Arrays.fill(hits, false);
  }

  synchronized void addTaken(List<PointBlock> blocks) {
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
        blocks.add(new PointBlock(firstKey + block, words[block]));
      }
    }
  }
}
