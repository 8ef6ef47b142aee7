package dev.proze.agent.instrument;

import dev.proze.agent.config.Target;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.Opcodes;

/**
 * Finds overrides that the target list cannot name, such as those in an application that uses the
 * project as a library. A class's ancestry is read only if one of its methods looks like a target.
 */
final class Overriders {
  private static final int NOT_OVERRIDING =
      Opcodes.ACC_STATIC | Opcodes.ACC_PRIVATE | Opcodes.ACC_ABSTRACT;

  private final Map<String, List<Target>> targetsByName = new HashMap<>();
  private final Set<String> owners = new HashSet<>();
  private final Map<String, List<String>> knownParents = new ConcurrentHashMap<>();

  Overriders(List<Target> targets) {
    for (Target target : targets) {
      if (!target.name.equals("<init>")) {
        Transformer.file(targetsByName, target.name, target);
        owners.add(target.owner);
      }
    }
  }

  /** The listed targets, and the others that this class overrides. */
  List<Target> withOverridden(List<Target> listed, ClassReader reader, ClassLoader loader) {
    List<String> parents = parentsOf(reader);
    if (parents.isEmpty() || loader == null) {
      return listed;
    }
    List<Target> lookalikes = lookalikesIn(reader);
    lookalikes.removeAll(listed);
    // Mocks and proxies have no class file. What they get is stubbing, or reaches the real class.
    if (lookalikes.isEmpty() || loader.getResource(reader.getClassName() + ".class") == null) {
      return listed;
    }
    Set<String> ancestors = new HashSet<>();
    collectAncestors(parents, loader, ancestors);
    List<Target> targets = new ArrayList<>(listed);
    for (Target target : lookalikes) {
      if (ancestors.contains(target.owner) && !targets.contains(target)) {
        targets.add(target);
      }
    }
    return targets;
  }

  boolean extendsAnOwner(Class<?> type) {
    if (type == null || type.getClassLoader() == null) {
      return false;
    }
    for (Class<?> implemented : type.getInterfaces()) {
      if (extendsAnOwner(implemented)) {
        return true;
      }
    }
    return owners.contains(type.getName().replace('.', '/'))
        || extendsAnOwner(type.getSuperclass());
  }

  /** Walks the class file's method table by hand, since this runs for most classes that load. */
  private List<Target> lookalikesIn(ClassReader reader) {
    List<Target> found = new ArrayList<>();
    char[] buffer = new char[reader.getMaxStringLength()];
    int offset = reader.header + 8 + 2 * reader.readUnsignedShort(reader.header + 6);
    int fields = reader.readUnsignedShort(offset);
    for (offset += 2; fields > 0; fields--) {
      offset = endOfMember(reader, offset);
    }
    int methods = reader.readUnsignedShort(offset);
    for (offset += 2; methods > 0; methods--, offset = endOfMember(reader, offset)) {
      if ((reader.readUnsignedShort(offset) & NOT_OVERRIDING) == 0) {
        String name = reader.readUTF8(offset + 2, buffer);
        for (Target target : targetsByName.getOrDefault(name, Collections.<Target>emptyList())) {
          if (target.matches(name, reader.readUTF8(offset + 4, buffer))) {
            found.add(target);
          }
        }
      }
    }
    return found;
  }

  private static int endOfMember(ClassReader reader, int start) {
    int offset = start + 8;
    for (int attributes = reader.readUnsignedShort(start + 6); attributes > 0; attributes--) {
      offset += 6 + reader.readInt(offset + 2);
    }
    return offset;
  }

  private void collectAncestors(List<String> parents, ClassLoader loader, Set<String> ancestors) {
    for (String parent : parents) {
      if (ancestors.add(parent)) {
        collectAncestors(parentsOf(parent, loader), loader, ancestors);
      }
    }
  }

  /** Reads the file, since loading a class here would change the order of class loading. */
  private List<String> parentsOf(String name, ClassLoader loader) {
    List<String> parents = knownParents.get(name);
    if (parents == null) {
      try (InputStream in = loader.getResourceAsStream(name + ".class")) {
        parents = parentsOf(new ClassReader(in));
      } catch (IOException | RuntimeException unreadable) {
        return Collections.emptyList();
      }
      knownParents.put(name, parents);
    }
    return parents;
  }

  /** Leaves out the JDK's types, which extend no owner. */
  private static List<String> parentsOf(ClassReader reader) {
    List<String> parents = new ArrayList<>(Arrays.asList(reader.getInterfaces()));
    parents.add(reader.getSuperName());
    for (int index = parents.size() - 1; index >= 0; index--) {
      if (parents.get(index) == null || parents.get(index).startsWith("java/")) {
        parents.remove(index);
      }
    }
    return parents;
  }
}
