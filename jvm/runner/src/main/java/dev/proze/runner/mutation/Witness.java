package dev.proze.runner.mutation;

import dev.proze.runner.load.ClassFiles;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.FieldInsnNode;
import org.objectweb.asm.tree.InsnList;
import org.objectweb.asm.tree.InsnNode;
import org.objectweb.asm.tree.LabelNode;
import org.objectweb.asm.tree.LineNumberNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.MethodNode;

/** Has a mutant tell the {@link dev.proze.hook.Switch} that it ran. */
final class Witness implements Opcodes {
  private static final Pattern STORING_CALL = Pattern.compile("put.*|set|compareAndSet");

  private int line;

  /** How many instructions come before the changed one. */
  private int position;

  /** Whether the line may skip the change because it has stored the result before. */
  private boolean mayKeep;

  /**
   * Whether it may decide if a stored value is there. Such a mutant may do no harm once the real
   * code has stored the value, so that it ran proves nothing.
   */
  private final boolean mayGuardStore;

  /** {@code indexes} are PIT's, which count labels and frames too, from 1. */
  Witness(MethodNode real, List<Integer> indexes) {
    AbstractInsnNode[] all = real.instructions.toArray();
    for (int at = 0; at < Math.min(all.length, indexes.get(0) - 1); at++) {
      line = all[at] instanceof LineNumberNode ? ((LineNumberNode) all[at]).line : line;
      position += all[at].getOpcode() >= 0 ? 1 : 0;
    }
    int changed = all[Math.min(all.length, indexes.get(0)) - 1].getOpcode();
    boolean asksIfThere =
        changed == IFNULL || changed == IFNONNULL || changed == IFEQ || changed == IFNE;
    mayGuardStore = asksIfThere && storesWhatItReads(all) && !real.name.equals("<init>");
    int current = 0;
    for (AbstractInsnNode instruction : all) {
      current = lineAt(instruction, current);
      mayKeep |= current == line && indexes.size() == 1 && stores(instruction);
    }
  }

  void addTo(MethodNode mutated) {
    int current = 0;
    int passed = 0;
    boolean isDue = true;
    for (AbstractInsnNode instruction : mutated.instructions.toArray()) {
      current = lineAt(instruction, current);
      isDue |= instruction instanceof LabelNode;
      if (instruction.getOpcode() < 0) {
        continue;
      }
      boolean startsLine = isDue && current == line;
      InsnList code = new InsnList();
      if (startsLine) {
        set(code, "hasRunLine");
      }
      if (!mayGuardStore && (mayKeep ? passed == position : startsLine)) {
        set(code, "hasRunChange");
      }
      ClassFiles.insertAt(mutated, instruction, code);
      isDue = false;
      passed++;
    }
  }

  private static int lineAt(AbstractInsnNode instruction, int before) {
    return instruction instanceof LineNumberNode ? ((LineNumberNode) instruction).line : before;
  }

  private static boolean stores(AbstractInsnNode instruction) {
    return instruction.getOpcode() == PUTFIELD
        || instruction.getOpcode() == PUTSTATIC
        || instruction.getOpcode() >= IASTORE && instruction.getOpcode() <= SASTORE
        || instruction instanceof MethodInsnNode
            && STORING_CALL.matcher(((MethodInsnNode) instruction).name).matches();
  }

  /** A field or a map, as lazy code does. */
  private static boolean storesWhatItReads(AbstractInsnNode[] all) {
    Set<String> read = new HashSet<>();
    for (AbstractInsnNode instruction : all) {
      String name = "";
      boolean isRead = instruction.getOpcode() == GETFIELD || instruction.getOpcode() == GETSTATIC;
      if (instruction instanceof FieldInsnNode) {
        name = ((FieldInsnNode) instruction).name;
      } else if (instruction instanceof MethodInsnNode
          && ((MethodInsnNode) instruction).owner.endsWith("Map")) {
        MethodInsnNode call = (MethodInsnNode) instruction;
        name = call.owner;
        isRead = call.name.equals("get") || call.name.equals("containsKey");
      }
      if (isRead) {
        read.add(name);
      } else if (stores(instruction) && read.contains(name)) {
        return true;
      }
    }
    return false;
  }

  private static void set(InsnList code, String flag) {
    code.add(new InsnNode(ICONST_1));
    code.add(new FieldInsnNode(PUTSTATIC, "dev/proze/hook/Switch", flag, "Z"));
  }
}
