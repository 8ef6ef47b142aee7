package dev.proze.runner.load;

import java.io.File;
import java.util.List;
import java.util.regex.Pattern;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.tree.ClassNode;

/**
 * Gives each class of tests that holds a web client one more test, which runs the trial's script.
 * So a script has the container, the set-up and the transaction that a written test would.
 */
public final class ScriptTests extends Rewriting implements Opcodes {
  private static final Pattern CLIENT =
      Pattern.compile("Lorg/springframework/test/web/.*/(MockMvc|MockMvcTester|WebTestClient);");

  /** Reflection passes over those whose framework is not there. */
  private static final String[] MARKERS = {
    "Ldev/proze/runner/framework/Repeated;", "Lorg/junit/Test;", "Lorg/testng/annotations/Test;"
  };

  private final List<File> dirs;

  private ScriptTests(List<File> dirs) {
    this.dirs = dirs;
  }

  public static void install(List<File> testDirs) {
    String spring = "org/springframework/test/web/servlet/MockMvc.class";
    if (ScriptTests.class.getClassLoader().getResource(spring) != null) {
      new ScriptTests(testDirs).start();
    }
  }

  @Override
  protected boolean wants(String name, byte[] bytes) {
    return ClassFiles.isIn(dirs, name);
  }

  @Override
  protected void rewrite(ClassNode type, ClassLoader loader) {
    if (type.fields.stream().noneMatch(field -> CLIENT.matcher(field.desc).matches())) {
      return;
    }
    MethodVisitor test = type.visitMethod(ACC_PUBLIC, "prozeScript", "()V", null, null);
    for (String marker : MARKERS) {
      test.visitAnnotation(marker, true);
    }
    test.visitVarInsn(ALOAD, 0);
    test.visitMethodInsn(
        INVOKESTATIC, "dev/proze/runner/trial/Trial", "runScript", "(Ljava/lang/Object;)V", false);
    test.visitInsn(RETURN);
  }
}
