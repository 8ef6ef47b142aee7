package dev.proze.runner.elsewhere;

import dev.proze.hook.Machine;
import dev.proze.runner.load.ClassFiles;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.FieldInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.MethodNode;

/** Passes the result of each {@link Reading} through {@link dev.proze.hook.Machine}. */
final class ReadSites implements Opcodes {
  private static final String READ = "(Ljava/lang/Object;[Ljava/lang/Object;I)Ljava/lang/Object;";

  /** Of the constant pool's references to members, the first kind and the last. */
  private static final int FIELD_TAG = 9;

  private static final int INTERFACE_METHOD_TAG = 11;

  private ReadSites() {}

  /** Of the JDK's own classes. Its time-outs keep the real clock. */
  static boolean tellsOfMachine(String name) {
    return name.equals("java/util/Date")
        || name.equals("java/util/TimeZone")
        || name.equals("java/lang/Throwable")
        || name.equals("sun/management/BaseOperatingSystemImpl")
        || name.equals("sun/management/VMManagementImpl")
        || name.equals("java/util/regex/PatternSyntaxException")
        || name.startsWith("java/util/") && name.endsWith("Calendar")
        || name.startsWith("java/time/Clock")
        || name.startsWith("java/util/ImmutableCollections$")
        || name.startsWith("sun/util/") && name.endsWith("CalendarProviderImpl");
  }

  /** By the constant pool alone, which spares most classes of a library a full reading. */
  static boolean areNamedIn(ClassReader reader) {
    char[] buffer = new char[reader.getMaxStringLength()];
    for (int item : ClassFiles.constants(reader, FIELD_TAG, INTERFACE_METHOD_TAG)) {
      int at = reader.getItem(item);
      String name = reader.readUTF8(reader.getItem(reader.readUnsignedShort(at + 2)), buffer);
      if (Reading.of(reader.readClass(at, buffer), name) != null) {
        return true;
      }
    }
    return false;
  }

  static void reroute(ClassNode type) {
    for (MethodNode method : type.methods) {
      for (AbstractInsnNode instruction : method.instructions.toArray()) {
        reroute(method, instruction);
      }
    }
  }

  /** For a class of the JDK whose results reach the project by calls that no class file names. */
  static void rerouteResults(ClassNode type) {
    for (MethodNode method : type.methods) {
      Reading reading = Reading.ofResult(type.name, method.name);
      for (AbstractInsnNode instruction : method.instructions.toArray()) {
        if (reading != null && instruction.getOpcode() == ARETURN) {
          MethodNode code = new MethodNode();
          code.visitInsn(ACONST_NULL);
          pass(code, reading, Type.getReturnType(method.desc));
          method.instructions.insertBefore(instruction, code.instructions);
        }
      }
    }
  }

  /** For a class of the project. */
  static void announceStaticFields(ClassNode type) {
    for (MethodNode method : type.methods) {
      for (int field : staticFields(method, GETSTATIC)) {
        MethodNode code = new MethodNode();
        code.visitLdcInsn(field);
        code.visitIntInsn(BIPUSH, Reading.KEPT.ordinal());
        code.visitMethodInsn(INVOKESTATIC, "dev/proze/hook/Machine", "use", "(II)V", false);
        method.instructions.insert(code.instructions);
      }
    }
  }

  /** Those that the method reads or sets, as positions in {@link Machine#IS_KEPT}. */
  static Set<Integer> staticFields(MethodNode method, int opcode) {
    Set<Integer> fields = new HashSet<>();
    for (AbstractInsnNode instruction : method.instructions) {
      if (instruction.getOpcode() == opcode
          && !((FieldInsnNode) instruction).desc.endsWith("Logger;")) {
        fields.add(((FieldInsnNode) instruction).name.hashCode() & Machine.IS_KEPT.length - 1);
      }
    }
    return fields;
  }

  private static void reroute(MethodNode method, AbstractInsnNode instruction) {
    int opcode = instruction.getOpcode();
    if (opcode == GETSTATIC || opcode == GETFIELD) {
      FieldInsnNode field = (FieldInsnNode) instruction;
      Reading reading = Reading.of(field.owner, field.name);
      if (reading != null) {
        surround(method, field, reading, Type.getMethodType(Type.getType(field.desc)));
      }
    } else if (instruction instanceof MethodInsnNode && opcode != INVOKESPECIAL) {
      MethodInsnNode call = (MethodInsnNode) instruction;
      Reading reading = Reading.of(call.owner, call.name);
      if (reading != null) {
        surround(method, call, reading, Type.getMethodType(call.desc));
      }
    }
  }

  private static void surround(
      MethodNode method, AbstractInsnNode site, Reading reading, Type signature) {
    List<Type> operands = new ArrayList<>(Arrays.asList(signature.getArgumentTypes()));
    if (site.getOpcode() != GETSTATIC && site.getOpcode() != INVOKESTATIC) {
      operands.add(0, Type.getType(Object.class));
    }
    // Each operand waits in two slots of its own, past the method's variables.
    MethodNode before = new MethodNode();
    for (int at = operands.size() - 1; at >= 0; at--) {
      before.visitVarInsn(operands.get(at).getOpcode(ISTORE), method.maxLocals + 2 * at);
    }
    MethodNode after = new MethodNode();
    if (signature.getReturnType().getSort() == Type.VOID) {
      after.visitInsn(ACONST_NULL);
    } else {
      ClassFiles.box(after, signature.getReturnType());
    }
    after.visitIntInsn(BIPUSH, operands.size());
    after.visitTypeInsn(ANEWARRAY, "java/lang/Object");
    for (int at = 0; at < operands.size(); at++) {
      int load = operands.get(at).getOpcode(ILOAD);
      before.visitVarInsn(load, method.maxLocals + 2 * at);
      after.visitInsn(DUP);
      after.visitIntInsn(BIPUSH, at);
      after.visitVarInsn(load, method.maxLocals + 2 * at);
      ClassFiles.box(after, operands.get(at));
      after.visitInsn(AASTORE);
    }
    pass(after, reading, signature.getReturnType());
    method.instructions.insertBefore(site, before.instructions);
    method.instructions.insert(site, after.instructions);
  }

  /** Takes the boxed result and the array of operands from the stack, and leaves the answer. */
  private static void pass(MethodNode code, Reading reading, Type result) {
    code.visitIntInsn(BIPUSH, reading.ordinal());
    code.visitMethodInsn(INVOKESTATIC, "dev/proze/hook/Machine", "read", READ, false);
    if (result.getSort() == Type.VOID) {
      code.visitInsn(POP);
    } else {
      ClassFiles.unbox(code, result);
    }
  }
}
