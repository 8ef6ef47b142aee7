package dev.proze.runner.coverage;

import dev.proze.hook.Hits;
import dev.proze.runner.protocol.PointBlock;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;

/** One main class's probes, and the branches that they stand for. */
final class MeasuredClass {
  final String name;
  private final long firstKey;
  private final byte[] bytes;
  private final Hits hits;
  private BitSet[] branchesOfProbe;

  MeasuredClass(String name, byte[] bytes, Hits hits) {
    this.name = name;
    firstKey = PointBlock.firstKey(name);
    this.bytes = bytes;
    this.hits = hits;
  }

  boolean isEntered() {
    return hits.isEntered;
  }

  void reset() {
    if (hits.isEntered) {
      hits.isEntered = false;
      Arrays.fill(hits.probes, false);
    }
  }

  synchronized void addTaken(List<PointBlock> blocks) {
    if (!hits.isEntered) {
      return;
    }
    BitSet taken = new BitSet(0);
    for (int probe = 0; probe < hits.probes.length; probe++) {
      if (hits.probes[probe]) {
        if (branchesOfProbe == null) {
          branchesOfProbe = mapBranches();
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

  /** A class that cannot be mapped has no branches, and keeps its lines. */
  private BitSet[] mapBranches() {
    try {
      return BranchMap.of(bytes, hits.probes.length);
    } catch (RuntimeException | StackOverflowError unreadable) {
      BitSet[] none = new BitSet[hits.probes.length];
      Arrays.fill(none, new BitSet(0));
      return none;
    }
  }
}
