package dev.proze.runner.load;

import org.objectweb.asm.Label;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.MethodNode;

/**
 * Has the filter of a test slice remember what it includes. Spring Boot 4 searches the whole class
 * path for that each time it hashes or compares the filter, dozens of times for each test.
 */
public final class SpringFilters extends Rewriting implements Opcodes {
  private static final String FILTER =
      "org/springframework/boot/test/context/filter/annotation/"
          + "StandardAnnotationCustomizableTypeExcludeFilter";
  private static final String METHOD = "getDefaultIncludes";
  private static final String KEPT = "prozeIncludes";
  private static final String SET = "Ljava/util/Set;";

  private SpringFilters() {}

  public static void install() {
    new SpringFilters().start();
  }

  @Override
  protected boolean wants(String name, byte[] bytes) {
    return name.equals(FILTER);
  }

  @Override
  protected void rewrite(ClassNode type, ClassLoader loader) {
    for (MethodNode method : type.methods.toArray(new MethodNode[0])) {
      if ((method.name + method.desc).equals(METHOD + "()" + SET)) {
        method.name = KEPT;
        type.visitField(ACC_PRIVATE | ACC_VOLATILE | ACC_SYNTHETIC, KEPT, SET, null, null);
        type.methods.add(remembering(method));
      }
    }
  }

  /** {@code if (kept == null) kept = original(); return kept;} */
  private static MethodNode remembering(MethodNode original) {
    MethodNode code =
        new MethodNode(original.access, METHOD, original.desc, original.signature, null);
    Label known = new Label();
    code.visitVarInsn(ALOAD, 0);
    code.visitFieldInsn(GETFIELD, FILTER, KEPT, SET);
    code.visitJumpInsn(IFNONNULL, known);
    code.visitVarInsn(ALOAD, 0);
    code.visitInsn(DUP);
    code.visitMethodInsn(INVOKESPECIAL, FILTER, KEPT, original.desc, false);
    code.visitFieldInsn(PUTFIELD, FILTER, KEPT, SET);
    code.visitLabel(known);
    code.visitFrame(F_SAME, 0, null, 0, null);
    code.visitVarInsn(ALOAD, 0);
    code.visitFieldInsn(GETFIELD, FILTER, KEPT, SET);
    code.visitInsn(ARETURN);
    return code;
  }
}
