package dev.proze.runner.load;

import dev.proze.runner.Agent;
import java.lang.instrument.ClassFileTransformer;
import java.security.ProtectionDomain;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.tree.ClassNode;

/** Changes some classes as they load. One that cannot be changed loads as it is. */
public abstract class Rewriting implements ClassFileTransformer {
  /** Asked of each class that is not the JDK's or the runner's, so it must be cheap. */
  protected abstract boolean wants(String name, byte[] bytes);

  protected abstract void rewrite(ClassNode type, ClassLoader loader);

  protected final void start() {
    Agent.addTransformer(this);
  }

  @Override
  public final byte[] transform(
      ClassLoader loader, String name, Class<?> redefined, ProtectionDomain domain, byte[] bytes) {
    boolean isOwn = loader == null || name == null || name.startsWith("dev/proze/runner/");
    return isOwn || !wants(name, bytes) ? null : rewritten(name, bytes, loader);
  }

  protected byte[] rewritten(String name, byte[] bytes, ClassLoader loader) {
    ClassNode type = new ClassNode();
    ClassFiles.reader(bytes).accept(type, 0);
    rewrite(type, loader);
    ClassWriter writer = new ClassWriter(ClassWriter.COMPUTE_MAXS);
    type.accept(writer);
    return ClassFiles.withVersionOf(bytes, writer.toByteArray());
  }
}
