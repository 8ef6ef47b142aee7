package dev.proze.runner.meter;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.InsnList;
import org.objectweb.asm.tree.InsnNode;
import org.objectweb.asm.tree.LdcInsnNode;
import org.objectweb.asm.tree.LineNumberNode;
import org.objectweb.asm.tree.LookupSwitchInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.MethodNode;
import org.objectweb.asm.tree.TableSwitchInsnNode;

/** Has one method show what it compares: in jumps, in switches, and in calls such as equals. */
final class ComparisonSites implements Opcodes {
  private static final String OF_OBJECTS = "(Ljava/lang/Object;Ljava/lang/Object;I)V";
  private static final int MOST_CASES = 24;
  private static final List<String> COMPARING_CALLS =
      Arrays.asList(
          ("equals equalsIgnoreCase contentEquals areEqual compareTo compareToIgnoreCase isBefore"
                  + " isAfter startsWith endsWith contains containsKey indexOf lastIndexOf get split")
              .split(" "));

  private final String className;
  private final InsnList code;
  private int line;

  ComparisonSites(String className, MethodNode method) {
    this.className = className;
    code = method.instructions;
  }

  void rewrite() {
    AbstractInsnNode previous = null;
    for (AbstractInsnNode instruction : code.toArray()) {
      if (instruction instanceof LineNumberNode) {
        line = ((LineNumberNode) instruction).line;
      } else if (instruction.getOpcode() >= 0) {
        rewrite(instruction, previous);
        previous = instruction;
      }
    }
  }

  private void rewrite(AbstractInsnNode instruction, AbstractInsnNode previous) {
    int opcode = instruction.getOpcode();
    if (opcode >= IF_ICMPEQ && opcode <= IF_ICMPLE) {
      show(instruction, "ofInts", "(III)V", new InsnNode(DUP2));
    } else if (opcode >= IFEQ && opcode <= IFLE && isNumber(previous, opcode)) {
      show(instruction, "ofInts", "(III)V", new InsnNode(DUP), new InsnNode(ICONST_0));
    } else if (opcode == LCMP) {
      show(instruction, "ofLongs", "(JJI)I");
      code.remove(instruction);
    } else if (opcode >= FCMPL && opcode <= DCMPG) {
      InsnNode unordered = new InsnNode(opcode == FCMPL || opcode == DCMPL ? ICONST_M1 : ICONST_1);
      boolean isFloat = opcode <= FCMPG;
      show(
          instruction,
          isFloat ? "ofFloats" : "ofDoubles",
          isFloat ? "(FFII)I" : "(DDII)I",
          unordered);
      code.remove(instruction);
    } else if (opcode == LOOKUPSWITCH || opcode == TABLESWITCH) {
      showCases(instruction, previous);
    } else if (instruction instanceof MethodInsnNode) {
      showOperands((MethodInsnNode) instruction);
    }
  }

  /** A test for zero is mostly one of a flag, or of what a comparison gave. */
  private static boolean isNumber(AbstractInsnNode value, int jump) {
    if (value.getOpcode() >= LCMP && value.getOpcode() <= DCMPG) {
      return false;
    } else if (value instanceof MethodInsnNode) {
      MethodInsnNode call = (MethodInsnNode) value;
      return !call.desc.endsWith("Z") && !call.name.startsWith("compare");
    }
    return jump > IFNE || value.getOpcode() == ARRAYLENGTH || value.getOpcode() == IREM;
  }

  private void showCases(AbstractInsnNode choice, AbstractInsnNode previous) {
    if (previous instanceof MethodInsnNode && ((MethodInsnNode) previous).name.equals("hashCode")) {
      for (String text : textCases(choice)) {
        show(previous, "ofObjects", OF_OBJECTS, new InsnNode(DUP), new LdcInsnNode(text));
      }
      return;
    }
    List<Integer> keys = new ArrayList<>();
    if (choice instanceof LookupSwitchInsnNode) {
      keys.addAll(((LookupSwitchInsnNode) choice).keys);
    } else {
      TableSwitchInsnNode table = (TableSwitchInsnNode) choice;
      for (int at = 0; at < table.labels.size(); at++) {
        if (table.labels.get(at) != table.dflt) {
          keys.add(table.min + at);
        }
      }
    }
    for (int key : keys.subList(0, Math.min(keys.size(), MOST_CASES))) {
      show(choice, "ofInts", "(III)V", new InsnNode(DUP), new LdcInsnNode(key));
    }
  }

  /** A switch on a text compares it only with the cases that have its hash code. */
  private static List<String> textCases(AbstractInsnNode choice) {
    List<String> cases = new ArrayList<>();
    AbstractInsnNode next = choice.getNext();
    for (; next != null && cases.size() < MOST_CASES; next = next.getNext()) {
      if (next.getOpcode() == LOOKUPSWITCH || next.getOpcode() == TABLESWITCH) {
        break;
      } else if (next instanceof LdcInsnNode && ((LdcInsnNode) next).cst instanceof String) {
        cases.add((String) ((LdcInsnNode) next).cst);
      }
    }
    return cases;
  }

  private void showOperands(MethodInsnNode call) {
    if (call.name.equals("valueOf")
        && call.desc.equals("(Ljava/lang/String;)L" + call.owner + ";")
        && !call.owner.startsWith("java/")) {
      show(
          call,
          "ofObjects",
          OF_OBJECTS,
          new InsnNode(DUP),
          new LdcInsnNode(Type.getObjectType(call.owner)));
    }
    if (!COMPARING_CALLS.contains(call.name) || call.getOpcode() == INVOKESPECIAL) {
      return;
    }
    Type[] types = Type.getArgumentTypes(call.desc);
    if (types.length != (call.getOpcode() == INVOKESTATIC ? 2 : 1)) {
      return;
    }
    if (Arrays.stream(types).allMatch(type -> type.getSort() == Type.OBJECT)) {
      show(call, "ofObjects", OF_OBJECTS, new InsnNode(DUP2));
    } else if (call.owner.equals("java/lang/String") && types[0] == Type.INT_TYPE) {
      show(call, "ofTextAndCharacter", "(Ljava/lang/Object;II)V", new InsnNode(DUP2));
    }
  }

  private void show(
      AbstractInsnNode before, String hook, String descriptor, AbstractInsnNode... operands) {
    InsnList call = new InsnList();
    Arrays.stream(operands).forEach(call::add);
    call.add(new LdcInsnNode(Operands.newPlace(className, line)));
    call.add(new MethodInsnNode(INVOKESTATIC, "dev/proze/hook/Comparisons", hook, descriptor));
    code.insertBefore(before, call);
  }
}
