package dev.proze.runner.trial;

import dev.proze.runner.protocol.Look;
import dev.proze.runner.protocol.Seen;
import dev.proze.runner.watch.Attempt;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;

/** Takes one trial's looks, as the test passes their sights. */
final class Sights {
  private static final ClassValue<Map<List<String>, Optional<Method>>> ACCESSORS =
      new ClassValue<Map<List<String>, Optional<Method>>>() {
        @Override
        protected Map<List<String>, Optional<Method>> computeValue(Class<?> type) {
          return new ConcurrentHashMap<>();
        }
      };

  private final List<Look> looks;
  private final Seen[] seen;
  private final Map<Integer, Object> latest = new HashMap<>();

  /** Of the value at the current sight, as the last look left it. Null until one needs it. */
  private Long digest;

  Sights(List<Look> looks) {
    this.looks = looks;
    seen = new Seen[looks.size()];
    Arrays.fill(seen, Seen.MISSED);
  }

  List<Seen> seen() {
    return new ArrayList<>(Arrays.asList(seen));
  }

  void pass(int sight, Object value, Attempt attempt) {
    latest.put(sight, value);
    digest = null;
    for (int at = 0; at < seen.length; at++) {
      if (looks.get(at).sight == sight && seen[at] != Seen.UNSTEADY) {
        Seen now = take(looks.get(at), value, attempt);
        attempt.throwIfAborted();
        seen[at] = seen[at] == Seen.MISSED || seen[at].isLike(now) ? now : Seen.UNSTEADY;
      }
    }
  }

  private Seen take(Look look, Object value, Attempt attempt) {
    if (look.twin != null) {
      return Seen.of(value != null && value == latest.get(look.twin));
    } else if (look.accessors.isEmpty()) {
      return see(look, value);
    } else if (value != null && value.getClass().getName().contains("Mock")) {
      // A mock would count the call, and its answer says nothing of the code.
      return Seen.UNSTEADY;
    }
    // The JDK's accessors that the engine asks for only fill caches.
    if (look.accessors.get(0).get(0).startsWith("java.")) {
      digest = null;
      return call(look, value, attempt);
    }
    long before = digest == null ? Digest.of(value) : digest;
    Seen first = call(look, value, attempt);
    boolean repeats = first.isLike(call(look, value, attempt));
    digest = Digest.of(value);
    return repeats && digest == before ? first : Seen.UNSTEADY;
  }

  private static Seen see(Look look, Object value) {
    return look.unpacks ? Seen.ofWhole(value) : Seen.of(value);
  }

  private static Seen call(Look look, Object subject, Attempt attempt) {
    Object value = subject;
    try {
      for (List<String> accessor : look.accessors) {
        if (value == null) {
          return Seen.THREW;
        }
        Class<?> type = value.getClass();
        Optional<Method> method =
            ACCESSORS.get(type).computeIfAbsent(accessor, it -> find(type, it.get(0), it.get(1)));
        if (!method.isPresent()) {
          return Seen.UNSTEADY;
        }
        value = method.get().invoke(value);
      }
      return see(look, value);
    } catch (InvocationTargetException thrown) {
      attempt.inspect(thrown);
      return Seen.THREW;
    } catch (IllegalAccessException | IllegalArgumentException outOfReach) {
      return Seen.UNSTEADY;
    }
  }

  private static Optional<Method> find(Class<?> type, String owner, String name) {
    try {
      Class<?> declaring = Class.forName(owner, false, type.getClassLoader());
      if (owner.startsWith("java.")) {
        return Optional.of(declaring.getMethod(name));
      }
      Method method = declaring.getDeclaredMethod(name);
      method.setAccessible(true);
      return Optional.of(method);
    } catch (ReflectiveOperationException | RuntimeException | LinkageError outOfReach) {
      return Optional.empty();
    }
  }
}
