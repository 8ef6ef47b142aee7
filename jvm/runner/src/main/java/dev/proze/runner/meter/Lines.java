package dev.proze.runner.meter;

import dev.proze.hook.LineHits;
import dev.proze.runner.load.ClassFiles;
import dev.proze.runner.protocol.PointBlock;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.InsnList;
import org.objectweb.asm.tree.LabelNode;
import org.objectweb.asm.tree.LdcInsnNode;
import org.objectweb.asm.tree.LineNumberNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.MethodNode;

/**
 * Notes each line of one class as it is entered. JaCoCo notes code once it is left, and so misses
 * the lines that throw.
 */
public final class Lines implements Opcodes {
  /** For each probe, the lines that it stands for. */
  private static final List<List<PointBlock>> OF_PROBE = new ArrayList<>();

  private final String className;
  private final long firstKey;
  private final Map<Integer, Integer> probeOfLine = new HashMap<>();

  Lines(String className) {
    this.className = className;
    firstKey = PointBlock.firstKey(className);
  }

  /** The lines that have run since the last call. */
  public static List<PointBlock> drain() {
    Map<Long, Long> bits = new HashMap<>();
    int[] hits = LineHits.drain();
    synchronized (OF_PROBE) {
      for (int probe : hits) {
        OF_PROBE.get(probe).forEach(line -> bits.merge(line.key, line.bits, (a, b) -> a | b));
      }
    }
    List<PointBlock> blocks = new ArrayList<>();
    bits.forEach((key, block) -> blocks.add(new PointBlock(key, block)));
    return blocks;
  }

  /** Without room, one probe at the entry stands for all the method's lines. */
  void probe(MethodNode method, boolean hasRoom) {
    List<PointBlock> all = new ArrayList<>();
    int line = 0;
    boolean isDue = true;
    for (AbstractInsnNode instruction : method.instructions.toArray()) {
      if (instruction instanceof LineNumberNode) {
        line = ((LineNumberNode) instruction).line;
        all.add(PointBlock.ofLine(firstKey, line));
      } else if (instruction instanceof LabelNode) {
        isDue = true;
      } else if (isDue && hasRoom && instruction.getOpcode() >= 0) {
        InsnList hit = hit(probeOfLine.computeIfAbsent(line, this::probeOf));
        ClassFiles.insertAt(method, instruction, hit);
        isDue = false;
      }
    }
    List<PointBlock> ofLambda = PointBlock.ofLambda(className, method.name);
    if (!ofLambda.isEmpty()) {
      method.instructions.insert(hit(newProbe(new ArrayList<>(ofLambda))));
    }
    if (!hasRoom) {
      all.add(PointBlock.ofLine(firstKey, 0));
      method.instructions.insert(hit(newProbe(all)));
    }
  }

  private int probeOf(int line) {
    List<PointBlock> only = new ArrayList<>(1);
    only.add(PointBlock.ofLine(firstKey, line));
    return newProbe(only);
  }

  /** Once the numbers run out, the last stands for all further lines. */
  private static int newProbe(List<PointBlock> lines) {
    synchronized (OF_PROBE) {
      if (OF_PROBE.size() < LineHits.MOST_LINES) {
        OF_PROBE.add(lines);
      } else {
        OF_PROBE.get(OF_PROBE.size() - 1).addAll(lines);
      }
      return OF_PROBE.size() - 1;
    }
  }

  private static InsnList hit(int probe) {
    InsnList code = new InsnList();
    code.add(new LdcInsnNode(probe));
    code.add(new MethodInsnNode(INVOKESTATIC, "dev/proze/hook/LineHits", "hit", "(I)V"));
    return code;
  }
}
