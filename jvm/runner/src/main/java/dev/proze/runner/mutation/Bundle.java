package dev.proze.runner.mutation;

import dev.proze.runner.load.ClassFiles;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassVisitor;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.commons.AnalyzerAdapter;
import org.objectweb.asm.commons.CodeSizeEvaluator;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.FieldInsnNode;
import org.objectweb.asm.tree.FrameNode;
import org.objectweb.asm.tree.InsnList;
import org.objectweb.asm.tree.InsnNode;
import org.objectweb.asm.tree.LabelNode;
import org.objectweb.asm.tree.LookupSwitchInsnNode;
import org.objectweb.asm.tree.MethodNode;

/**
 * A class with many of PIT's mutants in it, each behind the {@link dev.proze.hook.Switch}. To
 * redefine a class takes longer than most tests do, and a bundle needs that only once.
 *
 * <p>A method holds its mutated bodies after its own, so the class gains no member.
 */
final class Bundle implements Opcodes {
  /** HotSpot compiles no method above 8,000 bytes, and the meter adds to it. */
  private static final int MOST_CODE_BYTES = 7_000;

  private static final int BYTES_PER_CASE = 16;

  /** The numbers of its mutants. */
  final List<Integer> numbers = new ArrayList<>();

  private final byte[] real;
  private final ClassNode type = new ClassNode();

  /** By name and descriptor, and then by number. */
  private final Map<String, Map<Integer, MethodNode>> bodies = new HashMap<>();

  private final Map<String, Integer> sizes = new HashMap<>();

  Bundle(byte[] real) {
    this.real = real;
    ClassFiles.reader(real).accept(type, ClassReader.EXPAND_FRAMES);
  }

  static MethodNode methodOf(byte[] mutant, String name, String descriptor) {
    MethodNode method = new MethodNode(0, name, descriptor, null, null);
    ClassVisitor finder =
        new ClassVisitor(ASM9) {
          @Override
          public MethodVisitor visitMethod(
              int access, String otherName, String other, String signature, String[] thrown) {
            return otherName.equals(name) && other.equals(descriptor) ? method : null;
          }
        };
    ClassFiles.reader(mutant).accept(finder, ClassReader.EXPAND_FRAMES);
    return method;
  }

  /** The class with this body in place of its method's own. */
  static byte[] alone(byte[] real, MethodNode body) {
    Bundle bundle = new Bundle(real);
    for (MethodNode method : bundle.type.methods) {
      if (method.name.equals(body.name) && method.desc.equals(body.desc)) {
        method.instructions = body.instructions;
        method.tryCatchBlocks = body.tryCatchBlocks;
        method.localVariables = body.localVariables;
        method.visibleLocalVariableAnnotations = null;
        method.invisibleLocalVariableAnnotations = null;
      }
    }
    return bundle.toBytes();
  }

  /** Whether the method has room for its own body and this one. */
  static boolean canHold(MethodNode body) {
    return 2 * sizeOf(body) <= MOST_CODE_BYTES;
  }

  /** Says whether its method still had room. */
  boolean add(int number, MethodNode body) {
    String method = body.name + body.desc;
    int size = sizes.getOrDefault(method, sizeOf(body)) + sizeOf(body);
    if (size > MOST_CODE_BYTES) {
      return false;
    }
    sizes.put(method, size);
    bodies.computeIfAbsent(method, first -> new TreeMap<>()).put(number, body);
    return numbers.add(number);
  }

  byte[] toBytes() {
    for (MethodNode method : type.methods) {
      if (bodies.containsKey(method.name + method.desc)) {
        join(method, bodies.get(method.name + method.desc));
      }
    }
    ClassWriter writer = new ClassWriter(ClassWriter.COMPUTE_MAXS);
    type.accept(writer);
    return ClassFiles.withVersionOf(real, writer.toByteArray());
  }

  private void join(MethodNode method, Map<Integer, MethodNode> mutated) {
    LookupSwitchInsnNode choice = new LookupSwitchInsnNode(new LabelNode(), null, null);
    InsnList start = new InsnList();
    start.add(new FieldInsnNode(GETSTATIC, "dev/proze/hook/Switch", "mutant", "I"));
    start.add(choice);
    start.add(entry(method, choice.dflt));
    method.instructions.insert(start);
    mutated.forEach(
        (number, body) -> {
          LabelNode label = new LabelNode();
          choice.keys.add(number);
          choice.labels.add(label);
          method.instructions.add(entry(method, label));
          method.instructions.add(body.instructions);
          method.tryCatchBlocks.addAll(body.tryCatchBlocks);
          // The message of a NullPointerException names the variable.
          method.localVariables.addAll(body.localVariables);
        });
  }

  private InsnList entry(MethodNode method, LabelNode label) {
    InsnList code = new InsnList();
    code.add(label);
    if ((type.version & 0xffff) >= V1_6) {
      List<Object> slots =
          new AnalyzerAdapter(type.name, method.access, method.name, method.desc, null).locals;
      // A frame lists a long or a double once, without its second slot.
      Object[] locals = slots.stream().filter(slot -> !TOP.equals(slot)).toArray();
      code.add(new FrameNode(F_NEW, locals.length, locals, 0, new Object[0]));
    }
    // The body may begin with a frame of its own.
    code.add(new InsnNode(NOP));
    return code;
  }

  private static int sizeOf(MethodNode body) {
    CodeSizeEvaluator size = new CodeSizeEvaluator(null);
    body.instructions.accept(size);
    return size.getMaxSize() + BYTES_PER_CASE;
  }
}
