package dev.proze.runner.elsewhere;

import java.util.Arrays;
import java.util.List;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.InsnList;
import org.objectweb.asm.tree.InsnNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.MethodNode;

/** Has the JDK's hash tables go through their buckets from the other end. No entry moves. */
final class HashOrder implements Opcodes {
  private static final String MAP = "java/util/HashMap";
  private static final List<String> WALKS_OF_MAP =
      Arrays.asList("forEach", "replaceAll", "keysToArray", "valuesToArray");

  private HashOrder() {}

  static boolean walksBuckets(String name) {
    return name.startsWith(MAP) && !name.endsWith("Node") && !name.endsWith("Holder")
        || name.equals("java/util/Hashtable$Enumerator")
        || name.equals("java/util/concurrent/ConcurrentHashMap$Traverser");
  }

  static void reverse(ClassNode type) {
    for (MethodNode method : type.methods) {
      if (type.name.equals(MAP) && !WALKS_OF_MAP.contains(method.name)) {
        continue;
      }
      for (AbstractInsnNode instruction : method.instructions.toArray()) {
        if (instruction.getOpcode() == AALOAD
            || instruction instanceof MethodInsnNode
                && ((MethodInsnNode) instruction).name.equals("tabAt")) {
          method.instructions.insertBefore(instruction, fromTheEnd());
        }
      }
    }
  }

  /** With a table and an index on the stack, turns the index into {@code length - index - 1}. */
  private static InsnList fromTheEnd() {
    InsnList code = new InsnList();
    for (int opcode : new int[] {SWAP, DUP_X1, ARRAYLENGTH, SWAP, ISUB, ICONST_1, ISUB}) {
      code.add(new InsnNode(opcode));
    }
    return code;
  }
}
