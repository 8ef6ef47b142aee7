package dev.proze.runner.mutation;

import dev.proze.runner.load.ClassFiles;
import java.util.HashSet;
import java.util.Set;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassVisitor;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.Handle;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;

/** Changes the flags by which PIT would pass over a person's code. No instruction moves. */
final class PitView implements Opcodes {
  private static final int METHOD_HANDLE_TAG = 15;

  private PitView() {}

  static byte[] of(byte[] bytes) {
    ClassReader reader = ClassFiles.reader(bytes);
    ClassWriter writer = new ClassWriter(reader, 0);
    Set<String> referenced = methodsAsValues(reader);
    reader.accept(
        new ClassVisitor(ASM9, writer) {
          @Override
          public MethodVisitor visitMethod(
              int access, String name, String descriptor, String signature, String[] thrown) {
            int hidden = GeneratedCode.isWoven(access, name) ? ACC_SYNTHETIC : 0;
            // PIT takes a private method for part of the static initializer that refers to it. But
            // a cache's loader or a table's lambda runs later, on its caller's arguments.
            hidden |= referenced.contains(name + descriptor) ? ACC_PRIVATE : 0;
            return super.visitMethod(access & ~hidden, name, descriptor, signature, thrown);
          }
        },
        0);
    return ClassFiles.withVersionOf(bytes, writer.toByteArray());
  }

  /** The lambdas and the targets of method references, each by its name and descriptor. */
  private static Set<String> methodsAsValues(ClassReader reader) {
    Set<String> methods = new HashSet<>();
    char[] buffer = new char[reader.getMaxStringLength()];
    for (int item : ClassFiles.constants(reader, METHOD_HANDLE_TAG, METHOD_HANDLE_TAG)) {
      Handle handle = (Handle) reader.readConst(item, buffer);
      methods.add(handle.getName() + handle.getDesc());
    }
    return methods;
  }
}
