package dev.proze.runner.elsewhere;

import dev.proze.runner.load.ClassFiles;
import java.io.File;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.MethodNode;

/** Tells from the stack for whom something is read. */
final class Askers {
  /** Whose code a frame runs. */
  enum Role {
    MAIN,
    TEST,
    JDK,
    LIBRARY
  }

  /** With the frames that stand in for it. */
  private static final String[] OF_JDK = {
    "java.", "javax.", "jdk.", "sun.", "com.sun.", "dev.proze.hook.", "dev.proze.runner.elsewhere."
  };

  /** What these read, as they log, load, link or use a file, does not reach their caller. */
  private static final String[] SELF_CONTAINED = {
    "java.util.logging.",
    "java.lang.invoke.",
    "java.lang.module.",
    "java.lang.ClassLoader",
    "java.lang.reflect.Proxy",
    "java.util.ResourceBundle",
    "java.util.ServiceLoader",
    "sun.util.cldr.",
    "java.nio.file.",
    "sun.nio.fs.",
    "jdk.nio.zipfs.",
    "dev.proze.runner.guard."
  };

  /** Of the method that reads, below the stand-in and the hook. */
  private static final int READING_FRAME = 2;

  private final List<File> mainDirs;
  private final List<File> otherDirs;

  /** Of the project's classes that have loaded, by binary name. */
  private final Map<String, Role> roles = new ConcurrentHashMap<>();

  /** The static fields that the project's methods set, by {@code class#method}. */
  private final Map<String, Set<Integer>> fieldsSet = new ConcurrentHashMap<>();

  Askers(List<File> mainDirs, List<File> otherDirs) {
    this.mainDirs = mainDirs;
    this.otherDirs = otherDirs;
  }

  /** Takes each class's internal name as it loads, and says whether it is of the project. */
  boolean meet(String name) {
    boolean isMain = ClassFiles.isIn(mainDirs, name);
    if (!isMain && !ClassFiles.isIn(otherDirs, name)) {
      return false;
    }
    roles.put(name.replace('/', '.'), isMain ? Role.MAIN : Role.TEST);
    return true;
  }

  void noteFieldsSet(ClassNode type) {
    String name = type.name.replace('/', '.');
    for (MethodNode method : type.methods) {
      Set<Integer> fields = ReadSites.staticFields(method, Opcodes.PUTSTATIC);
      if (!fields.isEmpty()) {
        fieldsSet
            .computeIfAbsent(name + "#" + method.name, first -> ConcurrentHashMap.newKeySet())
            .addAll(fields);
      }
    }
  }

  /**
   * The project asks by itself, or through one package of a library. What lies deeper, such as the
   * time of a log entry, is that library's own business.
   */
  Role of(StackTraceElement[] stack) {
    String library = null;
    for (int at = 0; at < stack.length; at++) {
      String name = stack[at].getClassName();
      Role role = roleOf(name);
      if (role == Role.MAIN || role == Role.TEST) {
        return role;
      } else if (at > READING_FRAME && startsWithAny(name, SELF_CONTAINED)) {
        break;
      } else if (role == Role.LIBRARY) {
        String own = name.substring(0, name.lastIndexOf('.') + 1);
        if (library != null && !library.equals(own)) {
          break;
        }
        library = own;
      }
    }
    return Role.LIBRARY;
  }

  /** The static fields in which what is read now may stay. */
  List<Integer> keepers(StackTraceElement[] stack) {
    List<Integer> fields = new ArrayList<>();
    for (StackTraceElement frame : stack) {
      if (roles.containsKey(frame.getClassName())) {
        fields.addAll(
            fieldsSet.getOrDefault(
                frame.getClassName() + "#" + frame.getMethodName(), Collections.emptySet()));
      }
    }
    return fields;
  }

  Role roleOf(String name) {
    return roles.getOrDefault(name, startsWithAny(name, OF_JDK) ? Role.JDK : Role.LIBRARY);
  }

  private static boolean startsWithAny(String name, String[] prefixes) {
    for (String prefix : prefixes) {
      if (name.startsWith(prefix)) {
        return true;
      }
    }
    return false;
  }
}
