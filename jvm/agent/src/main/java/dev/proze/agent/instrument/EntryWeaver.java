package dev.proze.agent.instrument;

import dev.proze.agent.config.Target;
import java.util.List;
import org.objectweb.asm.ClassVisitor;
import org.objectweb.asm.Label;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;

/**
 * Puts this at the start of each target, and adds no field, method or local:
 *
 * <pre>
 * if (wants(add(add(0, a), b), number)) record(add(add(0, a), b), number, new Object[] {a, b});
 * </pre>
 *
 * <p>A target that takes more than scalars asks {@code ignores(array, number)} and {@code
 * looks(number)} before that.
 */
final class EntryWeaver extends ClassVisitor {
  private static final String HOOK = "java/lang/ProzeHook";

  /** A key, a number, the array twice, an index and a wide value. */
  private static final int STACK_NEEDED = 8;

  /** By {@link Type#getSort}. */
  private static final String[] BOXES = {
    "Void", "Boolean", "Character", "Byte", "Short", "Integer", "Float", "Long", "Double"
  };

  private final List<Target> targets;
  private final int firstNumber;
  private final boolean hasFrames;

  EntryWeaver(ClassVisitor next, List<Target> targets, int firstNumber, boolean hasFrames) {
    super(Opcodes.ASM9, next);
    this.targets = targets;
    this.firstNumber = firstNumber;
    this.hasFrames = hasFrames;
  }

  @Override
  public MethodVisitor visitMethod(
      int access, String name, String descriptor, String signature, String[] exceptions) {
    MethodVisitor method = super.visitMethod(access, name, descriptor, signature, exceptions);
    for (Target target : targets) {
      if (target.matches(name, descriptor)) {
        method = new Entry(method, target, (access & Opcodes.ACC_STATIC) != 0);
      }
    }
    return method;
  }

  private final class Entry extends MethodVisitor {
    private final Target target;
    private final int number;
    private final Type[] types;
    private final int[] slots;

    Entry(MethodVisitor next, Target target, boolean isStatic) {
      super(Opcodes.ASM9, next);
      this.target = target;
      number = firstNumber + target.index;
      types = new Type[target.arity];
      slots = new int[target.arity];
      Type[] declared = Type.getArgumentTypes(target.descriptor);
      int slot = isStatic ? 0 : 1;
      int position = target.arity - declared.length;
      for (Type type : declared) {
        if (position >= 0) {
          types[position] = type;
          slots[position] = slot;
        }
        position++;
        slot += type.getSize();
      }
    }

    @Override
    public void visitCode() {
      super.visitCode();
      Label done = new Label();
      for (int position = 0; position < types.length; position++) {
        if (target.isWhole(position)
            && !target.isObject(position)
            && types[position].getSort() == Type.ARRAY) {
          load(position);
          super.visitLdcInsn(number);
          callHook("ignores", "(Ljava/lang/Object;I)Z");
          super.visitJumpInsn(Opcodes.IFNE, done);
        }
      }
      if (target.takesWholes()) {
        super.visitLdcInsn(number);
        callHook("looks", "(I)Z");
        super.visitJumpInsn(Opcodes.IFEQ, done);
      }
      pushKeyAndNumber();
      callHook("wants", "(JI)Z");
      super.visitJumpInsn(Opcodes.IFEQ, done);
      pushKeyAndNumber();
      pushRow();
      callHook("record", "(JI[Ljava/lang/Object;)V");
      super.visitLabel(done);
      if (hasFrames) {
        super.visitFrame(Opcodes.F_SAME, 0, null, 0, null);
      }
      // The method may begin with a frame of its own, and two frames cannot share an offset.
      super.visitInsn(Opcodes.NOP);
    }

    @Override
    public void visitMaxs(int stack, int locals) {
      super.visitMaxs(Math.max(stack, STACK_NEEDED), locals);
    }

    private void pushKeyAndNumber() {
      super.visitInsn(Opcodes.LCONST_0);
      for (int position = 0; position < types.length; position++) {
        if (target.isWhole(position)) {
          load(position);
          super.visitLdcInsn(number);
          callHook(target.isObject(position) ? "addObject" : "addWhole", "(JLjava/lang/Object;I)J");
        } else if (target.isCaptured(position)) {
          load(position);
          callHook("add", "(J" + widen(types[position]) + ")J");
        }
      }
      super.visitLdcInsn(number);
    }

    /** Converts the value on the stack for one of the hook's overloads, and gives its new type. */
    private String widen(Type type) {
      switch (type.getSort()) {
        case Type.LONG:
        case Type.DOUBLE:
          return type.getDescriptor();
        case Type.FLOAT:
          super.visitInsn(Opcodes.F2D);
          return "D";
        case Type.OBJECT:
        case Type.ARRAY:
          boolean isString = type.getInternalName().equals("java/lang/String");
          return isString ? "Ljava/lang/String;" : "Ljava/lang/Object;";
        default:
          super.visitInsn(Opcodes.I2L);
          return "J";
      }
    }

    private void pushRow() {
      super.visitIntInsn(Opcodes.SIPUSH, types.length);
      super.visitTypeInsn(Opcodes.ANEWARRAY, "java/lang/Object");
      for (int position = 0; position < types.length; position++) {
        if (!target.isCaptured(position)) {
          continue;
        }
        super.visitInsn(Opcodes.DUP);
        super.visitIntInsn(Opcodes.SIPUSH, position);
        load(position);
        Type type = types[position];
        if (type.getSort() < BOXES.length) {
          String box = "java/lang/" + BOXES[type.getSort()];
          String valueOf = "(" + type.getDescriptor() + ")L" + box + ";";
          super.visitMethodInsn(Opcodes.INVOKESTATIC, box, "valueOf", valueOf, false);
        }
        super.visitInsn(Opcodes.AASTORE);
      }
    }

    private void load(int position) {
      super.visitVarInsn(types[position].getOpcode(Opcodes.ILOAD), slots[position]);
    }

    private void callHook(String name, String descriptor) {
      super.visitMethodInsn(Opcodes.INVOKESTATIC, HOOK, name, descriptor, false);
    }
  }
}
