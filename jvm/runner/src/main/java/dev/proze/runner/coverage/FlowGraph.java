package dev.proze.runner.coverage;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jacoco.core.internal.analysis.filter.Filters;
import org.jacoco.core.internal.analysis.filter.IFilterOutput;
import org.jacoco.core.internal.analysis.filter.Replacements;
import org.jacoco.core.internal.flow.IFrame;
import org.jacoco.core.internal.flow.LabelInfo;
import org.jacoco.core.internal.flow.MethodProbesVisitor;
import org.objectweb.asm.Label;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.MethodNode;

/**
 * One method's control flow. JaCoCo puts a probe on every edge into a junction, so one path leads
 * to each probe from the probes before it, and a hit proves every branch on that path.
 */
final class FlowGraph extends MethodProbesVisitor implements IFilterOutput {
  private final BranchMap map;
  private final Map<AbstractInsnNode, Step> steps = new LinkedHashMap<>();
  private final Map<Label, Step> stepAt = new HashMap<>();
  private final List<Label> pendingLabels = new ArrayList<>();
  private final Map<Label, Edge> jumps = new HashMap<>();
  private final Map<Integer, Edge> probes = new HashMap<>();

  /** Null where control cannot fall through to the next instruction. */
  private Step current;

  FlowGraph(BranchMap map) {
    this.map = map;
  }

  @Override
  public void accept(MethodNode method, MethodVisitor probeFinder) {
    method.tryCatchBlocks.forEach(block -> block.accept(probeFinder));
    for (AbstractInsnNode instruction : method.instructions) {
      if (instruction.getOpcode() >= 0) {
        addStep(instruction);
      }
      instruction.accept(probeFinder);
    }
    jumps.forEach((label, edge) -> stepAt.get(label).entry = edge);
    Filters.all().filter(method, map, this);
    for (Step step : steps.values()) {
      if (step.exits > 1 && !step.ignored && step.original == null) {
        step.firstBranch = map.branches;
        map.branches += step.exits;
      }
    }
    probes.forEach(this::markPath);
  }

  private void addStep(AbstractInsnNode instruction) {
    Step step = new Step();
    step.entry = current == null ? null : new Edge(current);
    pendingLabels.forEach(label -> stepAt.put(label, step));
    pendingLabels.clear();
    steps.put(instruction, step);
    current = step;
  }

  private void markPath(int probe, Edge last) {
    int length = 0;
    for (Edge edge = last; edge != null && length++ <= steps.size(); edge = edge.from.entry) {
      Step step = edge.from.root();
      if (step.firstBranch >= 0 && edge.exit < step.exits) {
        map.branchesOfProbe[probe].set(step.firstBranch + edge.exit);
      }
    }
  }

  @Override
  public void visitLabel(Label label) {
    pendingLabels.add(label);
    if (!LabelInfo.isSuccessor(label)) {
      current = null;
    }
  }

  @Override
  public void visitJumpInsn(int opcode, Label target) {
    jumps.put(target, new Edge(current));
  }

  @Override
  public void visitProbe(int probe) {
    probes.put(probe, new Edge(current));
    current = null;
  }

  @Override
  public void visitInsnWithProbe(int opcode, int probe) {
    visitProbe(probe);
  }

  @Override
  public void visitJumpInsnWithProbe(int opcode, Label target, int probe, IFrame frame) {
    probes.put(probe, new Edge(current));
  }

  @Override
  public void visitTableSwitchInsn(int min, int max, Label otherwise, Label... cases) {
    addSwitch(otherwise, cases, false);
  }

  @Override
  public void visitLookupSwitchInsn(Label otherwise, int[] keys, Label[] cases) {
    addSwitch(otherwise, cases, false);
  }

  @Override
  public void visitTableSwitchInsnWithProbes(
      int min, int max, Label otherwise, Label[] cases, IFrame frame) {
    addSwitch(otherwise, cases, true);
  }

  @Override
  public void visitLookupSwitchInsnWithProbes(
      Label otherwise, int[] keys, Label[] cases, IFrame frame) {
    addSwitch(otherwise, cases, true);
  }

  private void addSwitch(Label otherwise, Label[] cases, boolean hasProbes) {
    Set<Label> targets = new LinkedHashSet<>(Arrays.asList(cases));
    targets.add(otherwise);
    for (Label target : targets) {
      if (hasProbes && LabelInfo.getProbeId(target) != LabelInfo.NO_PROBE) {
        probes.put(LabelInfo.getProbeId(target), new Edge(current));
      } else {
        jumps.put(target, new Edge(current));
      }
    }
  }

  /** Code that the compiler wrote, such as the null checks of try-with-resources. */
  @Override
  public void ignore(AbstractInsnNode from, AbstractInsnNode to) {
    for (AbstractInsnNode at = from; at != to.getNext(); at = at.getNext()) {
      if (steps.containsKey(at)) {
        steps.get(at).ignored = true;
      }
    }
  }

  /** Copies of one {@code finally} block. */
  @Override
  public void merge(AbstractInsnNode first, AbstractInsnNode second) {
    Step kept = steps.get(first).root();
    Step copy = steps.get(second).root();
    if (kept != copy) {
      copy.original = kept;
    }
  }

  /** Would mostly hide branches that cannot be taken, and only taken ones are reported. */
  @Override
  public void replaceBranches(AbstractInsnNode source, Replacements replacements) {}

  private static final class Step {
    Edge entry;
    int exits;
    boolean ignored;
    Step original;
    int firstBranch = -1;

    Step root() {
      return original == null ? this : original.root();
    }
  }

  private static final class Edge {
    final Step from;
    final int exit;

    Edge(Step from) {
      this.from = from;
      this.exit = from.exits++;
    }
  }
}
