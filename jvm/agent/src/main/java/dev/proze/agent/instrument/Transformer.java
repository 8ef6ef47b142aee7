package dev.proze.agent.instrument;

import dev.proze.agent.Log;
import dev.proze.agent.config.Target;
import java.lang.instrument.ClassFileTransformer;
import java.security.ProtectionDomain;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.Opcodes;

/** Picks the classes that hold a target, and leaves every other class as it is. */
public final class Transformer implements ClassFileTransformer {
  private static final int MAJOR_VERSION_OFFSET = 6;
  private static final String[] NEVER_OVERRIDERS = {
    "java/", "jdk/", "sun/", "com/sun/proxy/", "dev/proze/agent/"
  };

  private final Map<String, List<Target>> targetsByClass = new HashMap<>();
  private final Overriders overriders;
  private final int firstNumber;

  public Transformer(List<Target> targets, int firstNumber) {
    this.firstNumber = firstNumber;
    overriders = new Overriders(targets);
    for (Target target : targets) {
      for (String name : target.classes) {
        file(targetsByClass, name, target);
      }
    }
  }

  @Override
  public byte[] transform(
      ClassLoader loader, String name, Class<?> loaded, ProtectionDomain domain, byte[] bytes) {
    if (name == null || !(targetsByClass.containsKey(name) || mayOverride(loader, name))) {
      return null;
    }
    List<Target> listed = targetsByClass.getOrDefault(name, Collections.<Target>emptyList());
    try {
      ClassReader reader = new ClassReader(bytes);
      List<Target> targets = overriders.withOverridden(listed, reader, loader);
      if (targets.isEmpty()) {
        return null;
      }
      ClassWriter writer = new ClassWriter(reader, 0);
      // Tools that lower a class's version can leave frames behind, which ASM refuses to write.
      boolean hasFrames = reader.readUnsignedShort(MAJOR_VERSION_OFFSET) >= Opcodes.V1_6;
      EntryWeaver weaver = new EntryWeaver(writer, targets, firstNumber, hasFrames);
      reader.accept(weaver, hasFrames ? 0 : ClassReader.SKIP_FRAMES);
      return writer.toByteArray();
    } catch (RuntimeException | LinkageError failure) {
      if (!listed.isEmpty()) {
        warnOfClass(name.replace('/', '.'), failure);
      }
      return null;
    }
  }

  /** For classes that were loaded before recording began. */
  public boolean mayHoldTarget(Class<?> loaded) {
    if (loaded.getClassLoader() == null) {
      return false;
    }
    String name = loaded.getName().replace('.', '/');
    return targetsByClass.containsKey(name)
        || (mayOverride(loaded.getClassLoader(), name) && overriders.extendsAnOwner(loaded));
  }

  public static void warnOfClass(String name, Throwable failure) {
    Log.sayOnce(
        "class",
        "cannot record in "
            + name
            + " ("
            + failure
            + "), so it runs unchanged. Other such classes are not reported."
            + " If it needs a newer Java, use a newer proze");
  }

  static void file(Map<String, List<Target>> index, String key, Target target) {
    List<Target> targets = index.get(key);
    if (targets == null) {
      targets = new ArrayList<>();
      index.put(key, targets);
    }
    targets.add(target);
  }

  private static boolean mayOverride(ClassLoader loader, String name) {
    for (String prefix : NEVER_OVERRIDERS) {
      if (name.startsWith(prefix)) {
        return false;
      }
    }
    return loader != null;
  }
}
