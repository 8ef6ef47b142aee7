package dev.proze.runner.suite;

import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.AnnotationNode;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.MethodNode;

/** Sends a generated class's rows through {@link Rows}, and lets an execution be refused. */
final class GeneratedRewriter implements Consumer<ClassNode>, Opcodes {
  private static final String ROWS = "dev/proze/runner/suite/Rows";
  private static final String JOB = "dev/proze/runner/suite/VerifyJob";

  /** As {@code acme.CartTest#rows}. */
  private final Set<String> providers;

  GeneratedRewriter(Set<String> providers) {
    this.providers = providers;
  }

  @Override
  public void accept(ClassNode type) {
    String className = type.name.replace('/', '.');
    for (MethodNode method : type.methods) {
      if (method.desc.startsWith("()") && providers.contains(className + "#" + method.name)) {
        reorderResult(className, method);
      } else if (method.visibleAnnotations != null
          && (method.access & (ACC_STATIC | ACC_ABSTRACT | ACC_NATIVE)) == 0) {
        method.instructions.insert(new MethodInsnNode(INVOKESTATIC, JOB, "enter", "()V"));
        for (AnnotationNode annotation : method.visibleAnnotations) {
          reorderValues(annotation, className + "#" + method.name);
        }
      }
    }
  }

  private static void reorderValues(AnnotationNode annotation, String test) {
    if (annotation.desc.matches("Lorg/junit/jupiter/params/provider/(Value|Csv)Source;")) {
      annotation.values.replaceAll(
          value -> value instanceof List ? Rows.reorderInline((List<?>) value, test) : value);
    }
  }

  private static void reorderResult(String className, MethodNode provider) {
    for (AbstractInsnNode instruction : provider.instructions.toArray()) {
      if (instruction.getOpcode() == ARETURN) {
        MethodNode code = new MethodNode();
        code.visitLdcInsn(className);
        String descriptor = "(Ljava/lang/Object;Ljava/lang/String;)Ljava/lang/Object;";
        code.visitMethodInsn(INVOKESTATIC, ROWS, "reorder", descriptor, false);
        code.visitTypeInsn(CHECKCAST, Type.getReturnType(provider.desc).getInternalName());
        provider.instructions.insertBefore(instruction, code.instructions);
      }
    }
  }
}
