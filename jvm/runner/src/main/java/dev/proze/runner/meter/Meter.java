package dev.proze.runner.meter;

import dev.proze.hook.Steps;
import dev.proze.runner.load.ProjectRewriting;
import dev.proze.runner.protocol.Effort;
import java.io.File;
import java.lang.management.ManagementFactory;
import java.lang.management.ThreadInfo;
import java.lang.management.ThreadMXBean;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.atomic.AtomicLong;
import java.util.regex.Pattern;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.commons.CodeSizeEvaluator;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.FieldInsnNode;
import org.objectweb.asm.tree.InsnList;
import org.objectweb.asm.tree.InsnNode;
import org.objectweb.asm.tree.JumpInsnNode;
import org.objectweb.asm.tree.LabelNode;
import org.objectweb.asm.tree.LdcInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.MethodNode;

/** Has the project's classes count their steps, and the main ones note their lines. */
public final class Meter extends ProjectRewriting implements Opcodes {
  /** Probes can treble a method, and the JVM takes 64 KB. */
  private static final int MOST_CODE_BYTES = 20_000;

  private static final long STEPS_PER_FILE_CHANGE = 200_000;
  private static final long STEPS_PER_ASSERTION = 50;
  private static final long BYTES_PER_STEP = 4;

  /** These calls take time by the length of their input, and neither steps nor memory. */
  private static final Pattern PROCESSES_BYTES =
      Pattern.compile(
          "(java/security/(MessageDigest|Signature)|javax/crypto/(Mac|Cipher)|java/util/zip/\\w+)"
              + "\\.(update|digest|doFinal|setInput)"
              + "\\((\\[B(II)?|Ljava/nio/ByteBuffer;)\\).*");

  private static final AtomicLong CHARGED = new AtomicLong();

  private static volatile boolean notesLines;

  private final boolean servesTrials;

  private Meter(List<File> mainDirs, List<File> otherDirs, boolean servesTrials) {
    super(mainDirs, otherDirs);
    this.servesTrials = servesTrials;
  }

  /**
   * Comes after the transformers that replace a class. Where it serves trials, the main classes
   * show their static writes, and with lines their operands.
   */
  public static void install(List<File> mainDirs, List<File> otherDirs, boolean servesTrials) {
    notesLines = false;
    new Meter(mainDirs, otherDirs, servesTrials).start();
  }

  /** For the classes that load from now on. */
  public static void noteLines() {
    notesLines = true;
  }

  /** Writing a file takes long, and neither steps nor memory. */
  public static void chargeFileChange() {
    CHARGED.addAndGet(STEPS_PER_FILE_CHANGE);
  }

  /** So does a probed assertion, which digests what it compares. A loop may hold thousands. */
  public static void chargeAssertion() {
    CHARGED.addAndGet(STEPS_PER_ASSERTION);
  }

  /** The steps of all threads so far, and what this one has allocated and waited for. */
  @SuppressWarnings("deprecation") // Thread.getId has no replacement in Java 8.
  public static Effort read() {
    long steps = Steps.taken + CHARGED.get() + Steps.bytesInJdk / BYTES_PER_STEP;
    Thread thread = Thread.currentThread();
    ThreadInfo info = Bean.THREADS.getThreadInfo(thread.getId());
    return info == null
        ? new Effort(steps, 0, 0)
        : new Effort(steps, allocatedBy(thread), info.getWaitedCount());
  }

  @SuppressWarnings("deprecation") // As above.
  public static long allocatedBy(Thread thread) {
    ThreadMXBean threads = Bean.THREADS;
    return threads instanceof com.sun.management.ThreadMXBean
        ? ((com.sun.management.ThreadMXBean) threads).getThreadAllocatedBytes(thread.getId())
        : 0;
  }

  @Override
  protected void rewrite(ClassNode type, ClassLoader loader) {
    boolean isMain = isMain(type.name);
    Lines lines = notesLines && isMain ? new Lines(type.name) : null;
    for (MethodNode method : type.methods) {
      // An initializer runs for whichever test comes first.
      if (method.instructions.size() > 0 && !method.name.equals("<clinit>")) {
        CodeSizeEvaluator size = new CodeSizeEvaluator(null);
        method.accept(size);
        boolean hasRoom = size.getMaxSize() < MOST_CODE_BYTES;
        if (servesTrials && hasRoom && isMain) {
          showStaticWrites(method);
        }
        if (servesTrials && lines != null && size.getMaxSize() < MOST_CODE_BYTES / 2) {
          new ComparisonSites(type.name, method).rewrite();
        }
        if (lines != null) {
          lines.probe(method, hasRoom);
        }
        if (hasRoom) {
          countSteps(method);
        }
      }
    }
  }

  private static void showStaticWrites(MethodNode method) {
    for (AbstractInsnNode instruction : method.instructions.toArray()) {
      if (instruction.getOpcode() == PUTSTATIC) {
        InsnList call = new InsnList();
        call.add(new LdcInsnNode(((FieldInsnNode) instruction).owner));
        call.add(new LdcInsnNode(((FieldInsnNode) instruction).name));
        int value = instruction.getPrevious().getOpcode();
        call.add(new InsnNode(value >= ACONST_NULL && value <= LDC ? ICONST_1 : ICONST_0));
        call.add(
            new MethodInsnNode(
                INVOKESTATIC,
                "dev/proze/hook/StaticWrites",
                "before",
                "(Ljava/lang/String;Ljava/lang/String;Z)V"));
        method.instructions.insertBefore(instruction, call);
      }
    }
  }

  /** One at the entry, and one before each jump back. Bytes count beside them. */
  private static void countSteps(MethodNode method) {
    Set<LabelNode> passed = new HashSet<>();
    for (AbstractInsnNode instruction : method.instructions.toArray()) {
      if (instruction instanceof LabelNode) {
        passed.add((LabelNode) instruction);
      } else if (instruction instanceof JumpInsnNode
          && passed.contains(((JumpInsnNode) instruction).label)) {
        method.instructions.insertBefore(instruction, step());
      } else if (instruction instanceof MethodInsnNode) {
        countBytes(method, (MethodInsnNode) instruction);
      }
    }
    method.instructions.insert(step());
  }

  /** The last argument is the input, or its length. */
  private static void countBytes(MethodNode method, MethodInsnNode call) {
    if (call.owner.startsWith("java")
        && PROCESSES_BYTES.matcher(call.owner + "." + call.name + call.desc).matches()) {
      Type[] arguments = Type.getArgumentTypes(call.desc);
      String descriptor = Type.getMethodDescriptor(Type.VOID_TYPE, arguments[arguments.length - 1]);
      method.instructions.insertBefore(call, new InsnNode(DUP));
      method.instructions.insertBefore(
          call, new MethodInsnNode(INVOKESTATIC, "dev/proze/hook/Steps", "pass", descriptor));
    }
  }

  private static MethodInsnNode step() {
    return new MethodInsnNode(INVOKESTATIC, "dev/proze/hook/Steps", "take", "()V");
  }

  /** Slow to find, and many JVMs never ask. */
  private static final class Bean {
    static final ThreadMXBean THREADS = ManagementFactory.getThreadMXBean();
  }
}
