package dev.proze.runner.suite;

import dev.proze.runner.value.Digest;
import java.lang.reflect.Field;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.FieldNode;

/** The static fields of one class that can change, each with a digest of its last known value. */
final class StaticFields implements Opcodes {
  /** These change with each use, and no later use can tell. */
  private static final Pattern SCRATCH =
      Pattern.compile(".*(Logger|Log|java/text/\\w*Format|Random|MessageDigest|regex/Matcher);");

  private final String className;
  private final ClassLoader loader;
  private final boolean hasInitializer;
  private final List<FieldNode> fields = new ArrayList<>();

  /** Null for a field that has never been read, and so should still have its zero. */
  private final Long[] digests;

  /** Whether reading a field would run none of the project's code. */
  private volatile boolean isReadable;

  StaticFields(ClassNode type, ClassLoader loader, boolean hasInitializer) {
    className = type.name.replace('/', '.');
    this.loader = loader;
    for (FieldNode field : type.fields) {
      boolean isConstant =
          (field.access & ACC_FINAL) != 0
              && (field.desc.length() == 1 || field.desc.equals("Ljava/lang/String;"));

      if ((field.access & (ACC_STATIC | ACC_SYNTHETIC | ACC_ENUM)) == ACC_STATIC
          && !isConstant
          && !SCRATCH.matcher(field.desc).matches()) {
        fields.add(field);
      }
    }
    digests = new Long[fields.size()];
    this.hasInitializer = hasInitializer;
    isReadable = !hasInitializer && "java/lang/Object".equals(type.superName);
  }

  boolean isEmpty() {
    return fields.isEmpty();
  }

  /** One of its methods has run, so its superclasses are initialized. */
  void entered() {
    isReadable |= !hasInitializer;
  }

  void initialized() {
    isReadable = true;
    hasChanged(true);
    hasChanged(false);
  }

  /** Since the last call, of the private fields or of the others. */
  boolean hasChanged(boolean isPrivate) {
    boolean hasChanged = false;
    for (int at = 0; at < digests.length && isReadable; at++) {
      if (((fields.get(at).access & ACC_PRIVATE) != 0) == isPrivate) {
        Object value = valueOf(fields.get(at).name);
        long digest = Digest.of(value);
        hasChanged |= digests[at] == null ? !isZero(value) : digests[at] != digest;
        digests[at] = digest;
      }
    }
    return hasChanged;
  }

  private Object valueOf(String name) {
    try {
      Field field = Class.forName(className, false, loader).getDeclaredField(name);
      field.setAccessible(true);
      return field.get(null);
    } catch (ReflectiveOperationException | RuntimeException | LinkageError outOfReach) {
      return null;
    }
  }

  private static boolean isZero(Object value) {
    return value == null
        || Boolean.FALSE.equals(value)
        || value.getClass().getClassLoader() == null
            && value instanceof Number
            && ((Number) value).doubleValue() == 0;
  }
}
