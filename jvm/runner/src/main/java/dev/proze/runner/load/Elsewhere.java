package dev.proze.runner.load;

import dev.proze.runner.Agent;
import java.lang.instrument.ClassFileTransformer;
import java.lang.instrument.UnmodifiableClassException;
import java.nio.charset.StandardCharsets;
import java.security.ProtectionDomain;
import java.util.Locale;
import java.util.TimeZone;
import java.util.concurrent.TimeUnit;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.InsnList;
import org.objectweb.asm.tree.InsnNode;
import org.objectweb.asm.tree.LdcInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.MethodNode;

/** Gives the JVM another locale, time zone and date, to show the values that hang on them. */
public final class Elsewhere implements ClassFileTransformer, Opcodes {
  /** Another year, month, weekday, hour and minute. */
  private static final long SHIFT_MILLIS =
      TimeUnit.DAYS.toMillis(405) + TimeUnit.MINUTES.toMillis(437);

  private static final String MILLIS = "currentTimeMillis";
  private static final String INSTANT = "java/time/Instant";

  private Elsewhere() {}

  public static void install() {
    boolean isTurkish = Locale.getDefault().getLanguage().equals("tr");
    Locale.setDefault(Locale.forLanguageTag(isTurkish ? "en-US" : "tr-TR"));
    boolean isEast = TimeZone.getDefault().getRawOffset() > 0;
    TimeZone.setDefault(TimeZone.getTimeZone(isEast ? "Pacific/Marquesas" : "Pacific/Chatham"));
    Agent.instrumentation().addTransformer(new Elsewhere(), true);
    for (Class<?> type : Agent.instrumentation().getAllLoadedClasses()) {
      if (type.getClassLoader() == null && tellsDate(type.getName().replace('.', '/'))) {
        try {
          Agent.instrumentation().retransformClasses(type);
        } catch (UnmodifiableClassException refused) {
          throw new IllegalStateException("cannot move the clock of " + type, refused);
        }
      }
    }
  }

  @Override
  public byte[] transform(
      ClassLoader loader, String name, Class<?> redefined, ProtectionDomain domain, byte[] bytes) {
    if (name == null || name.startsWith("dev/proze/") || !readsClock(loader, name, bytes)) {
      return null;
    }
    ClassNode type = new ClassNode();
    ClassFiles.reader(bytes).accept(type, 0);
    for (MethodNode method : type.methods) {
      shift(method, loader == null && method.name.equals("instant") && !callsMillis(method));
    }
    ClassWriter writer = new ClassWriter(ClassWriter.COMPUTE_MAXS);
    type.accept(writer);
    return ClassFiles.withVersionOf(bytes, writer.toByteArray());
  }

  /** The JDK's time-outs keep the real clock. A pattern would load classes while one loads. */
  private static boolean tellsDate(String name) {
    return name.equals("java/util/Date")
        || name.startsWith("java/util/") && name.endsWith("Calendar")
        || name.startsWith("java/time/Clock$System")
        || name.startsWith("sun/util/") && name.endsWith("CalendarProviderImpl");
  }

  private static boolean readsClock(ClassLoader loader, String name, byte[] bytes) {
    return loader == null
        ? tellsDate(name)
        : new String(bytes, StandardCharsets.ISO_8859_1).contains(MILLIS);
  }

  /** As Java 8's clock does, whose {@code millis} is shifted already. */
  private static boolean callsMillis(MethodNode method) {
    for (AbstractInsnNode instruction : method.instructions) {
      if (instruction instanceof MethodInsnNode
          && ((MethodInsnNode) instruction).name.equals("millis")) {
        return true;
      }
    }
    return false;
  }

  private static void shift(MethodNode method, boolean givesInstant) {
    for (AbstractInsnNode instruction : method.instructions.toArray()) {
      InsnList code = new InsnList();
      code.add(new LdcInsnNode(SHIFT_MILLIS));
      if (givesInstant && instruction.getOpcode() == ARETURN) {
        code.add(new MethodInsnNode(INVOKEVIRTUAL, INSTANT, "plusMillis", "(J)L" + INSTANT + ";"));
        method.instructions.insertBefore(instruction, code);
      } else if (instruction instanceof MethodInsnNode
          && ((MethodInsnNode) instruction).owner.equals("java/lang/System")
          && ((MethodInsnNode) instruction).name.equals(MILLIS)) {
        code.add(new InsnNode(LADD));
        method.instructions.insert(instruction, code);
      }
    }
  }
}
