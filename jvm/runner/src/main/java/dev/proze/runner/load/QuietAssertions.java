package dev.proze.runner.load;

import dev.proze.runner.Agent;
import java.lang.instrument.ClassFileTransformer;
import java.security.ProtectionDomain;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.Label;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;

/**
 * Gives an {@code AssertionError} no stack trace while a trial runs. Most rows fail some
 * assertions, and under a framework's deep stack the traces cost more than the test.
 */
public final class QuietAssertions implements ClassFileTransformer, Opcodes {
  private static final String METHOD = "fillInStackTrace";
  private static final String DESCRIPTOR = "()Ljava/lang/Throwable;";

  private QuietAssertions() {}

  /** Has no effect if the class is loaded already, since a method cannot be added later. */
  public static void install() {
    Agent.addTransformer(new QuietAssertions());
  }

  @Override
  public byte[] transform(
      ClassLoader loader, String name, Class<?> redefined, ProtectionDomain domain, byte[] bytes) {
    if (!"java/lang/AssertionError".equals(name) || redefined != null) {
      return null;
    }
    ClassReader reader = ClassFiles.reader(bytes);
    ClassWriter writer = new ClassWriter(reader, 0);
    reader.accept(writer, 0);
    MethodVisitor code = writer.visitMethod(ACC_PUBLIC, METHOD, DESCRIPTOR, null, null);
    Label traced = new Label();
    code.visitFieldInsn(GETSTATIC, "dev/proze/hook/Hook", "quietsAssertions", "Z");
    code.visitJumpInsn(IFEQ, traced);
    code.visitVarInsn(ALOAD, 0);
    code.visitInsn(ARETURN);
    code.visitLabel(traced);
    code.visitFrame(F_SAME, 0, null, 0, null);
    code.visitVarInsn(ALOAD, 0);
    code.visitMethodInsn(INVOKESPECIAL, "java/lang/Error", METHOD, DESCRIPTOR, false);
    code.visitInsn(ARETURN);
    code.visitMaxs(1, 1);
    return ClassFiles.withVersionOf(bytes, writer.toByteArray());
  }
}
