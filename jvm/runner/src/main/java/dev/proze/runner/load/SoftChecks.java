package dev.proze.runner.load;

import java.util.HashMap;
import java.util.Map;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.MethodNode;

/**
 * Has soft assertions throw at once while a trial runs. The probe then sees which one failed, and
 * nothing is left in the collector to fail the test as it ends.
 */
public final class SoftChecks extends Rewriting implements Opcodes {
  /** For each class, the method whose last argument is a failure to collect. */
  private final Map<String, String> collectors = new HashMap<>();

  private SoftChecks() {
    collectors.put("org/assertj/core/api/DefaultAssertionErrorCollector", "collectAssertionError");
    collectors.put("org/assertj/core/api/ErrorCollector", "addError");
    collectors.put("org/junit/rules/ErrorCollector", "addError");
    collectors.put("org/testng/asserts/Assertion", "onAssertFailure");
    collectors.put("com/google/common/truth/Expect$ExpectationGatherer", "fail");
  }

  public static void install() {
    new SoftChecks().start();
  }

  @Override
  protected boolean wants(String name, byte[] bytes) {
    return collectors.containsKey(name);
  }

  @Override
  protected void rewrite(ClassNode type, ClassLoader loader) {
    for (MethodNode method : type.methods) {
      if (method.name.equals(collectors.get(type.name))
          && (method.access & ACC_STATIC) == 0
          && method.desc.matches(".*Ljava/lang/(AssertionError|Throwable);\\)V")) {
        MethodNode code = new MethodNode();
        code.visitVarInsn(ALOAD, Type.getArgumentTypes(method.desc).length);
        code.visitMethodInsn(
            INVOKESTATIC,
            "dev/proze/runner/trial/Trial",
            "harden",
            "(Ljava/lang/Throwable;)V",
            false);
        method.instructions.insert(code.instructions);
      }
    }
  }
}
