package dev.proze.runner.mutation;

import dev.proze.runner.load.ClassFiles;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.objectweb.asm.ClassReader;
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

  /** Synthetic, and not of a kind that javac makes. */
  static boolean isWoven(int access, String name) {
    return (access & (ACC_SYNTHETIC | ACC_BRIDGE)) == ACC_SYNTHETIC
        && !name.matches("lambda\\$.*|access\\$.*|\\$.*|<init>");
  }

  private static boolean isMarked(List<AnnotationNode> annotations) {
    return annotations != null
        && annotations.stream().anyMatch(it -> it.desc.endsWith("Generated;"));
  }
}
