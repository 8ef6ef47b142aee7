package dev.proze.runner.mutation;

import dev.proze.runner.load.ClassFiles;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassVisitor;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.tree.AnnotationNode;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.MethodNode;

/**
 * The methods that a tool says it made. PIT would pass over them, but a weaver or Lombok may have
 * moved a person's code there, which the engine can tell from the source.
 */
final class GeneratedCode implements Opcodes {
  private GeneratedCode() {}

  /** Each by its name and descriptor. */
  static Set<String> methodsOf(byte[] bytes) {
    ClassNode type = new ClassNode();
    ClassFiles.reader(bytes).accept(type, ClassReader.SKIP_CODE);
    boolean isAll = isMarked(type.visibleAnnotations) || isMarked(type.invisibleAnnotations);
    Set<String> methods = new HashSet<>();
    for (MethodNode method : type.methods) {
      if (isAll
          || isMarked(method.visibleAnnotations)
          || isMarked(method.invisibleAnnotations)
          || isWoven(method.access, method.name)) {
        methods.add(method.name + method.desc);
      }
    }
    return methods;
  }

  /** The class with no woven method marked as synthetic. */
  static byte[] shownToPit(byte[] bytes) {
    ClassReader reader = ClassFiles.reader(bytes);
    ClassWriter writer = new ClassWriter(reader, 0);
    reader.accept(
        new ClassVisitor(ASM9, writer) {
          @Override
          public MethodVisitor visitMethod(
              int access, String name, String descriptor, String signature, String[] thrown) {
            int shown = isWoven(access, name) ? access & ~ACC_SYNTHETIC : access;
            return super.visitMethod(shown, name, descriptor, signature, thrown);
          }
        },
        0);
    return ClassFiles.withVersionOf(bytes, writer.toByteArray());
  }

  /** Synthetic, and not of a kind that javac makes. */
  private static boolean isWoven(int access, String name) {
    return (access & (ACC_SYNTHETIC | ACC_BRIDGE)) == ACC_SYNTHETIC
        && !name.matches("lambda\\$.*|access\\$.*|\\$.*|<init>");
  }

  private static boolean isMarked(List<AnnotationNode> annotations) {
    return annotations != null
        && annotations.stream().anyMatch(it -> it.desc.endsWith("Generated;"));
  }
}
