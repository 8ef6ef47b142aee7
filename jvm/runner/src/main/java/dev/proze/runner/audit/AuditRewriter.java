package dev.proze.runner.audit;

import dev.proze.runner.load.ClassFiles;
import dev.proze.runner.load.Rewriting;
import dev.proze.runner.protocol.AuditedTest;
import dev.proze.runner.protocol.Job;
import java.io.File;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.regex.Pattern;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.commons.CodeSizeEvaluator;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.FieldInsnNode;
import org.objectweb.asm.tree.InsnList;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.MethodNode;

/** Sends the rows, results and arguments of test code through {@link Sabotage}. */
final class AuditRewriter extends Rewriting implements Opcodes {
  private static final String SABOTAGE = "dev/proze/runner/audit/Sabotage";
  private static final String OBJECT = "Ljava/lang/Object;";
  private static final int MOST_CODE_BYTES = 60_000;

  /** To change what these give or take would fail a test that checks nothing of the project. */
  private static final Pattern LEFT_ALONE =
      Pattern.compile(
          "(junit|org/(junit|testng|assertj|fest|hamcrest|awaitility|mockito|easymock|powermock)"
              + "|com/google/common/truth|dev/proze/runner)/.*|java/lang/StringBuilder\\.append"
              + "|java/lang/\\w+\\.(valueOf|\\w+Value)");

  private final List<File> dirs;
  private final List<File> own;
  private final Set<String> providers = new HashSet<>();
  private final Map<String, Integer> columnsOfReceiver = new HashMap<>();
  private final Set<String> testMethods = new HashSet<>();
  private final AtomicInteger places = new AtomicInteger();

  /** Each isolated test loads the same classes again. */
  private final Map<String, byte[]> done = new ConcurrentHashMap<>();

  private final Map<String, Boolean> publicClasses = new ConcurrentHashMap<>();

  private AuditRewriter(Job.Audit job) {
    dirs = new ArrayList<>(job.testDirs);
    dirs.add(job.dir);
    own = job.own;
    for (AuditedTest test : job.tests) {
      providers.addAll(test.generated.providers);
      columnsOfReceiver.put(test.receiver, test.columns.size());
      testMethods.add(test.receiver.replaceFirst("#.*", "#") + test.method);
    }
  }

  static void install(Job.Audit job) {
    new AuditRewriter(job).start();
  }

  @Override
  protected boolean wants(String name, byte[] bytes) {
    return ClassFiles.isIn(dirs, name);
  }

  @Override
  protected byte[] rewritten(String name, byte[] bytes, ClassLoader loader) {
    String key = name + " " + Arrays.hashCode(bytes);
    if (!done.containsKey(key)) {
      done.put(key, super.rewritten(name, bytes, loader));
    }
    return done.get(key);
  }

  @Override
  protected void rewrite(ClassNode type, ClassLoader loader) {
    for (MethodNode method : type.methods) {
      String name = type.name.replace('/', '.') + "#" + method.name;
      if (method.desc.startsWith("()") && providers.contains(name)) {
        passRows(method, name);
      } else if (!method.name.equals("<clinit>") && method.instructions.size() > 0) {
        passValues(type, method, loader);
        passCells(method, name, columnsOfReceiver.getOrDefault(name, 0));
        if (testMethods.contains(name)) {
          markBounds(method);
        }
      }
    }
  }

  private static void passRows(MethodNode provider, String name) {
    for (AbstractInsnNode instruction : provider.instructions.toArray()) {
      if (instruction.getOpcode() == ARETURN) {
        MethodNode code = new MethodNode();
        code.visitLdcInsn(name);
        call(code, "rows", "(" + OBJECT + "Ljava/lang/String;)" + OBJECT);
        ClassFiles.unbox(code, Type.getReturnType(provider.desc));
        provider.instructions.insertBefore(instruction, code.instructions);
      }
    }
  }

  private static void passCells(MethodNode receiver, String name, int columns) {
    Type[] parameters = Type.getArgumentTypes(receiver.desc);
    MethodNode code = new MethodNode();
    for (int column = 0, local = 1; column < columns && parameters.length >= columns; column++) {
      Type type = parameters[column];
      code.visitVarInsn(type.getOpcode(ILOAD), local);
      ClassFiles.box(code, type);
      code.visitLdcInsn(name);
      code.visitLdcInsn(column);
      call(code, "cell", "(" + OBJECT + "Ljava/lang/String;I)" + OBJECT);
      ClassFiles.unbox(code, type);
      code.visitVarInsn(type.getOpcode(ISTORE), local);
      local += type.getSize();
    }
    receiver.instructions.insert(code.instructions);
  }

  private static void markBounds(MethodNode test) {
    for (AbstractInsnNode instruction : test.instructions.toArray()) {
      if (instruction.getOpcode() == RETURN) {
        test.instructions.insertBefore(instruction, announce("leave", test));
      }
    }
    test.instructions.insert(announce("enter", test));
  }

  private static InsnList announce(String event, MethodNode test) {
    MethodNode code = new MethodNode();
    code.visitLdcInsn(test.name);
    call(code, event, "(Ljava/lang/String;)V");
    return code.instructions;
  }

  /** From the end, where the assertions are, for as long as the method has room. */
  private void passValues(ClassNode type, MethodNode method, ClassLoader loader) {
    CodeSizeEvaluator size = new CodeSizeEvaluator(null);
    method.accept(size);
    AbstractInsnNode[] instructions = method.instructions.toArray();
    for (int i = instructions.length - 1; i >= 0 && size.getMaxSize() < MOST_CODE_BYTES; i--) {
      MethodNode before = new MethodNode();
      MethodNode after = new MethodNode();
      Type result = Type.VOID_TYPE;
      if (instructions[i] instanceof MethodInsnNode) {
        MethodInsnNode call = (MethodInsnNode) instructions[i];
        if (!LEFT_ALONE.matcher(call.owner + "." + call.name).matches()
            || ClassFiles.isIn(own, call.owner)) {
          result = Type.getReturnType(call.desc);
          if (!call.owner.startsWith("java/")) {
            passArguments(before, Type.getArgumentTypes(call.desc), method.maxLocals);
          }
        }
      } else if (instructions[i].getOpcode() == GETFIELD
          || instructions[i].getOpcode() == GETSTATIC) {
        FieldInsnNode field = (FieldInsnNode) instructions[i];
        // A field of the test holds its row, or what it has already got.
        result =
            field.owner.startsWith("java/") || ClassFiles.isIn(dirs, field.owner)
                ? result
                : Type.getType(field.desc);
      }
      if (result.getSort() != Type.VOID && canCast(result, type, loader)) {
        pass(after, result, places.incrementAndGet());
      }
      before.instructions.accept(size);
      after.instructions.accept(size);
      method.instructions.insertBefore(instructions[i], before.instructions);
      method.instructions.insert(instructions[i], after.instructions);
    }
  }

  /** Moves the arguments to spare locals and back. No jump lies between, so no frame changes. */
  private void passArguments(MethodNode code, Type[] arguments, int firstSpareLocal) {
    for (int i = arguments.length - 1; i >= 0; i--) {
      code.visitVarInsn(arguments[i].getOpcode(ISTORE), firstSpareLocal + 2 * i);
    }
    for (int i = 0; i < arguments.length; i++) {
      code.visitVarInsn(arguments[i].getOpcode(ILOAD), firstSpareLocal + 2 * i);
      if (arguments[i].getSort() <= Type.DOUBLE
          || arguments[i].getDescriptor().startsWith("Ljava/lang/")) {
        pass(code, arguments[i], -places.incrementAndGet());
      }
    }
  }

  private static void pass(MethodNode code, Type type, int place) {
    ClassFiles.box(code, type);
    code.visitLdcInsn(place);
    call(code, "at", "(" + OBJECT + "I)" + OBJECT);
    ClassFiles.unbox(code, type);
  }

  /** A method may return a class that its caller cannot name. */
  private boolean canCast(Type type, ClassNode from, ClassLoader loader) {
    Type element = type.getSort() == Type.ARRAY ? type.getElementType() : type;
    if (element.getSort() != Type.OBJECT) {
      return true;
    }
    String name = element.getInternalName();
    if (name.startsWith("java/") || packageOf(name).equals(packageOf(from.name))) {
      return true;
    }
    if (!publicClasses.containsKey(name)) {
      publicClasses.put(name, ClassFiles.isPublic(name, loader));
    }
    return publicClasses.get(name);
  }

  private static String packageOf(String name) {
    return name.substring(0, name.lastIndexOf('/') + 1);
  }

  private static void call(MethodNode code, String method, String descriptor) {
    code.visitMethodInsn(INVOKESTATIC, SABOTAGE, method, descriptor, false);
  }
}
