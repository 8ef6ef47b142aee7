package dev.proze.runner.load;

import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.InsnList;
import org.objectweb.asm.tree.MethodNode;

/** What all rewriting shares. It lets ASM read the classes of a JDK that is newer than it is. */
public final class ClassFiles {
  private static final int MAJOR_VERSION_LOW_BYTE = 7;

  /** In the order of {@link Type#getSort}. */
  private static final String[] BOXES = {
    "Void", "Boolean", "Character", "Byte", "Short", "Integer", "Float", "Long", "Double"
  };

  private ClassFiles() {}

  public static ClassReader reader(byte[] bytes) {
    byte[] readable = bytes;
    if ((bytes[MAJOR_VERSION_LOW_BYTE] & 0xff) > Opcodes.V25) {
      readable = bytes.clone();
      readable[MAJOR_VERSION_LOW_BYTE] = Opcodes.V25;
    }
    return new ClassReader(readable);
  }

  public static byte[] withVersionOf(byte[] original, byte[] rewritten) {
    rewritten[MAJOR_VERSION_LOW_BYTE] = original[MAJOR_VERSION_LOW_BYTE];
    return rewritten;
  }

  /** The numbers of the constant pool's entries whose tags lie in this range. */
  public static List<Integer> constants(ClassReader reader, int firstTag, int lastTag) {
    List<Integer> items = new ArrayList<>();
    for (int item = 1; item < reader.getItemCount(); item++) {
      int at = reader.getItem(item);
      if (at > 0 && reader.readByte(at - 1) >= firstTag && reader.readByte(at - 1) <= lastTag) {
        items.add(item);
      }
    }
    return items;
  }

  /** Whether one of the folders holds the class of this internal name. */
  public static boolean isIn(List<File> dirs, String name) {
    for (File dir : dirs) {
      if (new File(dir, name + ".class").isFile()) {
        return true;
      }
    }
    return false;
  }

  public static byte[] read(List<File> dirs, String name)
      throws IOException, ClassNotFoundException {
    for (File dir : dirs) {
      File file = new File(dir, name + ".class");
      if (file.isFile()) {
        return Files.readAllBytes(file.toPath());
      }
    }
    throw new ClassNotFoundException(name);
  }

  /** Reads the class's file, and does not load it. */
  public static boolean isPublic(String name, ClassLoader loader) {
    try (InputStream in = loader.getResourceAsStream(name + ".class")) {
      return in != null && (new ClassReader(in).getAccess() & Opcodes.ACC_PUBLIC) != 0;
    } catch (IOException | IllegalArgumentException unreadable) {
      return false;
    }
  }

  /** Has code run when the instruction is reached. */
  public static void insertAt(MethodNode method, AbstractInsnNode instruction, InsnList code) {
    // Frames name an object that is not yet initialized by the label of its NEW.
    if (instruction.getOpcode() == Opcodes.NEW) {
      method.instructions.insert(instruction, code);
    } else {
      method.instructions.insertBefore(instruction, code);
    }
  }

  /** Turns the object on top of the stack into a value of this type. */
  public static void unbox(MethodVisitor code, Type type) {
    if (type.getSort() > Type.DOUBLE) {
      code.visitTypeInsn(Opcodes.CHECKCAST, type.getInternalName());
      return;
    }
    String box = "java/lang/" + BOXES[type.getSort()];
    code.visitTypeInsn(Opcodes.CHECKCAST, box);
    code.visitMethodInsn(
        Opcodes.INVOKEVIRTUAL,
        box,
        type.getClassName() + "Value",
        "()" + type.getDescriptor(),
        false);
  }

  /** Boxes the value on top of the stack, if it is a primitive. */
  public static void box(MethodVisitor code, Type type) {
    if (type.getSort() <= Type.DOUBLE) {
      String box = "java/lang/" + BOXES[type.getSort()];
      String descriptor = "(" + type.getDescriptor() + ")L" + box + ";";
      code.visitMethodInsn(Opcodes.INVOKESTATIC, box, "valueOf", descriptor, false);
    }
  }
}
