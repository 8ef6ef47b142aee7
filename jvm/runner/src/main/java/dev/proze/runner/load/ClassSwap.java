package dev.proze.runner.load;

import dev.proze.runner.Agent;
import java.io.File;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.lang.instrument.ClassFileTransformer;
import java.security.ProtectionDomain;
import java.util.function.Consumer;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.tree.ClassNode;

/**
 * Swaps a class for its namesake in a folder as it loads. The class keeps its loader, its module
 * and its code source, and the class path keeps its order.
 */
public final class ClassSwap implements ClassFileTransformer {
  private final File dir;
  private final Consumer<ClassNode> rewriter;

  private ClassSwap(File dir, Consumer<ClassNode> rewriter) {
    this.dir = dir;
    this.rewriter = rewriter;
  }

  public static void install(String dir, Consumer<ClassNode> rewriter) {
    Agent.addTransformer(new ClassSwap(new File(dir), rewriter));
  }

  @Override
  public byte[] transform(
      ClassLoader loader, String name, Class<?> redefined, ProtectionDomain domain, byte[] bytes) {
    if (loader == null || name == null || name.startsWith("dev/proze/runner/")) {
      return null;
    }
    File file = new File(dir, name + ".class");
    if (!file.isFile()) {
      return null;
    }
    try (RandomAccessFile in = new RandomAccessFile(file, "r")) {
      byte[] swapped = new byte[(int) in.length()];
      in.readFully(swapped);
      return rewrite(swapped, name);
    } catch (IOException | RuntimeException unreadable) {
      // The JVM would ignore an exception and run the class unprobed. Bad bytes fail its tests.
      return new byte[1];
    }
  }

  private byte[] rewrite(byte[] bytes, String name) {
    ClassNode type = new ClassNode();
    ClassFiles.reader(bytes).accept(type, 0);
    if (!type.name.equals(name)) {
      // A file system that ignores case found another class.
      return null;
    }
    rewriter.accept(type);
    ClassWriter writer = new ClassWriter(ClassWriter.COMPUTE_MAXS);
    type.accept(writer);
    try {
      return ClassFiles.withVersionOf(bytes, writer.toByteArray());
    } catch (IndexOutOfBoundsException grewTooLarge) {
      return bytes;
    }
  }
}
