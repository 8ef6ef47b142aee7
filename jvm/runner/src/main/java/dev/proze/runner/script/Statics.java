package dev.proze.runner.script;

import dev.proze.hook.StaticWrites;
import dev.proze.runner.framework.Drivers;
import dev.proze.runner.protocol.Value;
import java.lang.reflect.Field;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;

/** Puts back the static fields that a script wrote, so that the next one starts as it did. */
final class Statics {
  private final Thread owner = Thread.currentThread();
  private final Map<String, Write> writes = new HashMap<>();

  Statics() {
    StaticWrites.listener = this::note;
  }

  /** Says whether the script had left any changed. One that it put back by a constant is not. */
  boolean restore() {
    StaticWrites.listener = null;
    boolean isChanged = false;
    for (Write write : writes.values()) {
      try {
        isChanged |= write.field != null && write.undo();
      } catch (IllegalAccessException outOfReach) {
        isChanged = true;
      }
    }
    return isChanged;
  }

  private void note(String type, String name, boolean isConstant) {
    if (Thread.currentThread() == owner) {
      // Reading the field may initialize its class, which writes others.
      Write write = writes.containsKey(type + name) ? writes.get(type + name) : save(type, name);
      write.isConstant = isConstant;
    }
  }

  private Write save(String type, String name) {
    Write write = new Write();
    writes.put(type + name, write);
    try {
      if (!isInInitializer()) {
        Field field = Drivers.load(type.replace('/', '.')).getDeclaredField(name);
        field.setAccessible(true);
        write.before = field.get(null);
        write.field = field;
      }
    } catch (ReflectiveOperationException | RuntimeException inherited) {
      // It stays as the script leaves it, and verification among the suite shows any harm.
    }
    return write;
  }

  private static boolean isInInitializer() {
    return Arrays.stream(new Throwable().getStackTrace())
        .anyMatch(frame -> frame.getMethodName().equals("<clinit>"));
  }

  private static final class Write {
    /** Null for one that is not to be put back. */
    Field field;

    Object before;

    /** Of the latest value. */
    boolean isConstant;

    /** Says whether that was needed. An object that is made on first use may stay. */
    boolean undo() throws IllegalAccessException {
      Object now = field.get(null);
      if (isConstant && Objects.equals(now, before)
          || before == null && Value.ofLeaf(now) == null) {
        return false;
      }
      field.set(null, before);
      return true;
    }
  }
}
