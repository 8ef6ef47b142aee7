package dev.proze.runner.elsewhere;

import dev.proze.runner.Agent;
import dev.proze.runner.load.ClassFiles;
import java.lang.instrument.ClassFileTransformer;
import java.lang.instrument.UnmodifiableClassException;
import java.security.ProtectionDomain;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.tree.ClassNode;

/** Applies {@link ReadSites} and {@link HashOrder}, also to the JDK's classes that are loaded. */
final class MachineRewriter implements ClassFileTransformer {
  private final Askers askers;

  private MachineRewriter(Askers askers) {
    this.askers = askers;
  }

  static void install(Askers askers) {
    try {
      Agent.transformJdk(new MachineRewriter(askers), MachineRewriter::isWantedOfJdk);
    } catch (UnmodifiableClassException refused) {
      throw new IllegalStateException("cannot stand in for this machine", refused);
    }
  }

  private static boolean isWantedOfJdk(String name) {
    return (ReadSites.tellsOfMachine(name)
            || Reading.hasResults(name)
            || HashOrder.walksBuckets(name))
        && !name.contains("$$Lambda");
  }

  @Override
  public byte[] transform(
      ClassLoader loader, String name, Class<?> redefined, ProtectionDomain domain, byte[] bytes) {
    if (name == null || name.startsWith("dev/proze/") || loader == null && !isWantedOfJdk(name)) {
      return null;
    }
    ClassReader reader = ClassFiles.reader(bytes);
    boolean isOwn = loader != null && askers.meet(name);
    if (loader != null && !isOwn && !ReadSites.areNamedIn(reader)) {
      return null;
    }
    ClassNode type = new ClassNode();
    reader.accept(type, 0);
    if (isOwn) {
      askers.noteFieldsSet(type);
      ReadSites.announceStaticFields(type);
    }
    if (loader == null && HashOrder.walksBuckets(name)) {
      HashOrder.reverse(type);
    } else if (Reading.hasResults(name)) {
      ReadSites.rerouteResults(type);
    } else {
      ReadSites.reroute(type);
    }
    ClassWriter writer = new ClassWriter(ClassWriter.COMPUTE_MAXS);
    type.accept(writer);
    return ClassFiles.withVersionOf(bytes, writer.toByteArray());
  }
}
