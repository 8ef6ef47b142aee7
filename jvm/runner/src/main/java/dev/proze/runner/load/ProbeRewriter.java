package dev.proze.runner.load;

import dev.proze.runner.protocol.WatchedCall;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.commons.CodeSizeEvaluator;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.AnnotationNode;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.MethodNode;

/** Makes a probe's Jupiter tests repeatable, and has it report what its assertions check. */
public final class ProbeRewriter implements Consumer<ClassNode>, Opcodes {
  private static final String PROBE = "dev/proze/probe/Probe";
  private static final String TRIAL = "dev/proze/runner/trial/Trial";
  private static final int MOST_CODE_BYTES = 65_000;

  /** Classes load on any thread. */
  private final Map<String, WatchedCall> watched = new ConcurrentHashMap<>();

  /** Applies to the probes that load from now on. */
  public void watch(List<WatchedCall> calls) {
    for (WatchedCall call : calls) {
      watched.put(key(call.owner.replace('.', '/'), call.name, call.descriptor), call);
    }
  }

  @Override
  public void accept(ClassNode type) {
    for (MethodNode method : type.methods) {
      if (method.visibleAnnotations != null) {
        for (AnnotationNode annotation : method.visibleAnnotations) {
          if (annotation.desc.equals("Lorg/junit/jupiter/api/Test;")) {
            annotation.desc = "Ldev/proze/runner/framework/Repeated;";
          }
        }
      }
      watchCalls(method);
    }
  }

  private void watchCalls(MethodNode method) {
    CodeSizeEvaluator size = new CodeSizeEvaluator(null);
    method.accept(size);
    AbstractInsnNode[] instructions = method.instructions.toArray();
    boolean asserts = false;
    for (AbstractInsnNode instruction : instructions) {
      if (instruction instanceof MethodInsnNode) {
        MethodInsnNode call = (MethodInsnNode) instruction;
        asserts |= call.owner.equals(PROBE) && (call.name.equals("on") || call.name.equals("open"));
        WatchedCall watch = watched.get(key(call.owner, call.name, call.desc));
        // Near the JVM's limit for a method, the remaining calls go unwatched.
        if (watch != null && size.getMaxSize() < MOST_CODE_BYTES) {
          MethodNode report = new MethodNode();
          reportArguments(report, Type.getArgumentTypes(call.desc), watch, method.maxLocals);
          report.instructions.accept(size);
          method.instructions.insertBefore(call, report.instructions);
        }
      }
    }
    for (AbstractInsnNode instruction : instructions) {
      if (asserts && (method.access & ACC_SYNTHETIC) == 0 && instruction.getOpcode() == RETURN) {
        method.instructions.insertBefore(
            instruction, new MethodInsnNode(INVOKESTATIC, TRIAL, "stopWatching", "()V"));
      }
    }
  }

  /** Moves the arguments to spare locals and back. No jump lies between, so no frame changes. */
  private static void reportArguments(
      MethodVisitor code, Type[] arguments, WatchedCall watch, int firstSpareLocal) {
    for (int i = arguments.length - 1; i >= 0; i--) {
      code.visitVarInsn(arguments[i].getOpcode(ISTORE), firstSpareLocal + 2 * i);
    }
    String reporter = watch.nullnessOnly ? "watchNullness" : "watch";
    for (int i : watch.arguments) {
      code.visitVarInsn(arguments[i].getOpcode(ILOAD), firstSpareLocal + 2 * i);
      ClassFiles.box(code, arguments[i]);
      code.visitIntInsn(BIPUSH, i);
      code.visitMethodInsn(INVOKESTATIC, TRIAL, reporter, "(Ljava/lang/Object;I)V", false);
    }
    for (int i = 0; i < arguments.length; i++) {
      code.visitVarInsn(arguments[i].getOpcode(ILOAD), firstSpareLocal + 2 * i);
    }
  }

  private static String key(String owner, String name, String descriptor) {
    return owner + '.' + name + descriptor;
  }
}
