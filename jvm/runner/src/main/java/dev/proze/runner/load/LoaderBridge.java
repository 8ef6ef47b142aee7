package dev.proze.runner.load;

import org.objectweb.asm.Label;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.MethodNode;

/**
 * Has every class loader share the runner's classes. One such as PowerMock's would load them anew,
 * and the copies would know of no trial.
 */
public final class LoaderBridge extends Rewriting implements Opcodes {
  private static final String LOADER = "java/lang/ClassLoader";
  private static final String[] SHARED = {
    "dev.proze.probe.", "dev.proze.hook.", "dev.proze.runner."
  };

  private LoaderBridge() {}

  public static void install() {
    new LoaderBridge().start();
  }

  @Override
  protected boolean wants(String name, byte[] bytes) {
    if (name.startsWith("jdk/") || name.startsWith("sun/")) {
      return false;
    }
    return name.contains("Loader")
        || name.indexOf('$') >= 0
            && String.valueOf(ClassFiles.reader(bytes).getSuperName()).contains("Loader");
  }

  @Override
  protected void rewrite(ClassNode type, ClassLoader loader) {
    for (MethodNode method : type.methods) {
      if (method.name.equals("loadClass")
          && method.desc.matches("\\(Ljava/lang/String;Z?\\)Ljava/lang/Class;")
          && (method.access & (ACC_STATIC | ACC_ABSTRACT | ACC_NATIVE)) == 0) {
        MethodNode code = new MethodNode();
        for (String prefix : SHARED) {
          delegate(code, prefix, (type.version & 0xffff) >= V1_6);
        }
        method.instructions.insert(code.instructions);
      }
    }
  }

  /** {@code if (name.startsWith(prefix) && this != system) return system.loadClass(name);} */
  private static void delegate(MethodNode code, String prefix, boolean hasFrames) {
    Label other = new Label();
    code.visitVarInsn(ALOAD, 1);
    code.visitJumpInsn(IFNULL, other);
    code.visitVarInsn(ALOAD, 1);
    code.visitLdcInsn(prefix);
    code.visitMethodInsn(
        INVOKEVIRTUAL, "java/lang/String", "startsWith", "(Ljava/lang/String;)Z", false);
    code.visitJumpInsn(IFEQ, other);
    code.visitVarInsn(ALOAD, 0);
    pushSystemLoader(code);
    code.visitJumpInsn(IF_ACMPEQ, other);
    pushSystemLoader(code);
    code.visitVarInsn(ALOAD, 1);
    code.visitMethodInsn(
        INVOKEVIRTUAL, LOADER, "loadClass", "(Ljava/lang/String;)Ljava/lang/Class;", false);
    code.visitInsn(ARETURN);
    code.visitLabel(other);
    if (hasFrames) {
      code.visitFrame(F_SAME, 0, null, 0, null);
    }
    // The method may begin with a frame of its own.
    code.visitInsn(NOP);
  }

  private static void pushSystemLoader(MethodNode code) {
    code.visitMethodInsn(INVOKESTATIC, LOADER, "getSystemClassLoader", "()L" + LOADER + ";", false);
  }
}
