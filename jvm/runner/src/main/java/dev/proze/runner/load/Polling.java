package dev.proze.runner.load;

import dev.proze.runner.watch.Attempt;
import java.time.Duration;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.MethodNode;

/**
 * Has an assertion that polls give up within the time limit, so that a row is rejected and no hang.
 */
public final class Polling extends Rewriting implements Opcodes {
  private static final String SELF = "dev/proze/runner/load/Polling";
  private static final String AWAITILITY = "org/awaitility/core/ConditionSettings";
  private static final String MOCKITO = "org/mockito/internal/util/Timer";

  /**
   * The part of the limit that one assertion may take. It is still thrice the whole test's time.
   */
  private static final int SHARE = 3;

  private Polling() {}

  public static void install() {
    new Polling().start();
  }

  public static Duration shorten(Duration wait) {
    Duration most = Duration.ofNanos(Attempt.currentLimitNanos() / SHARE);
    return wait.compareTo(most) > 0 ? most : wait;
  }

  public static long shorten(long millis) {
    return shorten(Duration.ofMillis(millis)).toMillis();
  }

  @Override
  protected boolean wants(String name, byte[] bytes) {
    return name.equals(AWAITILITY) || name.equals(MOCKITO);
  }

  @Override
  protected void rewrite(ClassNode type, ClassLoader loader) {
    for (MethodNode method : type.methods) {
      if ((method.name + method.desc).equals("getMaxWaitTime()Ljava/time/Duration;")) {
        String descriptor = "(Ljava/time/Duration;)Ljava/time/Duration;";
        for (AbstractInsnNode instruction : method.instructions.toArray()) {
          if (instruction.getOpcode() == ARETURN) {
            method.instructions.insertBefore(
                instruction, new MethodInsnNode(INVOKESTATIC, SELF, "shorten", descriptor));
          }
        }
      } else if ((method.name + method.desc).equals("<init>(J)V")) {
        MethodNode code = new MethodNode();
        code.visitVarInsn(LLOAD, 1);
        code.visitMethodInsn(INVOKESTATIC, SELF, "shorten", "(J)J", false);
        code.visitVarInsn(LSTORE, 1);
        method.instructions.insert(code.instructions);
      }
    }
  }
}
