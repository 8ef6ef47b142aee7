package dev.proze.runner.script;

import dev.proze.hook.StaticWrites;
import dev.proze.runner.framework.Drivers;
import dev.proze.runner.protocol.Value;
import java.lang.reflect.Field;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Objects;
import java.util.Set;

/** Puts back the static fields that a script wrote, so that the next one starts as it did. */
final class Statics {
  private final Thread owner = Thread.currentThread();
  private final Set<String> written = new HashSet<>();
  private final Map<Field, Object> before = new HashMap<>();

  Statics() {
    StaticWrites.listener = this::save;
  }

  /** Says whether the script had left any changed. */
  boolean restore() {
    StaticWrites.listener = null;
    boolean isChanged = false;
    for (Map.Entry<Field, Object> saved : before.entrySet()) {
      try {
        Object now = saved.getKey().get(null);
        boolean isPlain = Value.ofLeaf(now) != null;
        boolean isSame = isPlain ? Objects.equals(now, saved.getValue()) : now == saved.getValue();
        // An object that is made on first use may stay.
        if (!isSame && (saved.getValue() != null || isPlain)) {
          saved.getKey().set(null, saved.getValue());
          isChanged = true;
        }
      } catch (IllegalAccessException outOfReach) {
        isChanged = true;
      }
    }
    return isChanged;
  }

  private void save(String type, String name) {
    if (Thread.currentThread() != owner || !written.add(type + name) || isInInitializer()) {
      return;
    }
    try {
      Field field = Drivers.load(type.replace('/', '.')).getDeclaredField(name);
      field.setAccessible(true);
      before.put(field, field.get(null));
    } catch (ReflectiveOperationException | RuntimeException inherited) {
      // It stays as the script leaves it, and verification among the suite shows any harm.
    }
  }

  private static boolean isInInitializer() {
    return Arrays.stream(new Throwable().getStackTrace())
        .anyMatch(frame -> frame.getMethodName().equals("<clinit>"));
  }
}
