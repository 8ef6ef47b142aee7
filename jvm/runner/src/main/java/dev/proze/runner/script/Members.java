package dev.proze.runner.script;

import dev.proze.runner.framework.Drivers;
import dev.proze.runner.protocol.Instruction;
import java.lang.reflect.AccessibleObject;
import java.lang.reflect.Constructor;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.Arrays;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.objectweb.asm.Type;

/** Calls the constructors and methods that instructions name, and uses their fields. */
final class Members {
  private static final ClassValue<Map<String, AccessibleObject>> KNOWN =
      new ClassValue<Map<String, AccessibleObject>>() {
        @Override
        protected Map<String, AccessibleObject> computeValue(Class<?> type) {
          return new ConcurrentHashMap<>();
        }
      };

  private Members() {}

  /** A receiver comes first among the operands. */
  static Object use(Instruction instruction, Object... operands)
      throws ReflectiveOperationException {
    AccessibleObject member = find(instruction);
    if (member instanceof Field && operands.length == 2) {
      ((Field) member).set(operands[0], operands[1]);
      return null;
    } else if (member instanceof Field) {
      return ((Field) member).get(operands.length == 0 ? null : operands[0]);
    } else if (member instanceof Constructor) {
      return ((Constructor<?>) member).newInstance(operands);
    }
    Method method = (Method) member;
    return Modifier.isStatic(method.getModifiers())
        ? method.invoke(null, operands)
        : method.invoke(operands[0], Arrays.copyOfRange(operands, 1, operands.length));
  }

  /** A member of the host, which may be static. */
  static Object useOwn(Instruction instruction, Host host, Object[] operands)
      throws ReflectiveOperationException {
    return instruction.descriptor.isEmpty()
        ? host.field(instruction.name)
        : ((Method) find(instruction)).invoke(host.test(), operands);
  }

  static AccessibleObject find(Instruction instruction) throws ReflectiveOperationException {
    Class<?> owner = Drivers.load(instruction.type);
    String key = instruction.name + instruction.descriptor;
    AccessibleObject member = KNOWN.get(owner).get(key);
    if (member == null) {
      member = lookUp(owner, instruction);
      if (owner.getClassLoader() != null) {
        member.setAccessible(true);
      }
      KNOWN.get(owner).put(key, member);
    }
    return member;
  }

  private static AccessibleObject lookUp(Class<?> owner, Instruction instruction)
      throws ReflectiveOperationException {
    if (instruction.kind == Instruction.Kind.FIELD) {
      return owner.getDeclaredField(instruction.name);
    } else if (instruction.name.equals("<init>")) {
      for (Constructor<?> constructor : owner.getDeclaredConstructors()) {
        if (Type.getConstructorDescriptor(constructor).equals(instruction.descriptor)) {
          return constructor;
        }
      }
    }
    // The engine does not read the JDK, and so cannot tell which of its classes declares a method.
    boolean isOfJdk = instruction.type.startsWith("java.");
    for (Method method : isOfJdk ? owner.getMethods() : owner.getDeclaredMethods()) {
      if (method.getName().equals(instruction.name)
          && Type.getMethodDescriptor(method).equals(instruction.descriptor)) {
        return method;
      }
    }
    throw new NoSuchMethodException(instruction.type + "." + instruction.name);
  }
}
