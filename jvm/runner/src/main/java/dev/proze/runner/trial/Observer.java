package dev.proze.runner.trial;

import dev.proze.runner.protocol.Observation;
import dev.proze.runner.protocol.Observed;
import dev.proze.runner.value.Digest;
import dev.proze.runner.watch.Attempt;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;

/** Makes one trial's observations, as the test passes their subjects. */
final class Observer {
  private static final ClassValue<Map<List<String>, Optional<Method>>> ACCESSORS =
      new ClassValue<Map<List<String>, Optional<Method>>>() {
        @Override
        protected Map<List<String>, Optional<Method>> computeValue(Class<?> type) {
          return new ConcurrentHashMap<>();
        }
      };

  private final List<Observation> observations;
  private final Observed[] seen;

  /**
   * Of the value at the current subject, as the last observation left it. Null until one needs it.
   */
  private Long digest;

  Observer(List<Observation> observations) {
    this.observations = observations;
    seen = new Observed[observations.size()];
    Arrays.fill(seen, Observed.MISSED);
  }

  List<Observed> seen() {
    return new ArrayList<>(Arrays.asList(seen));
  }

  void pass(int subject, Object value, Attempt attempt) {
    digest = null;
    for (int at = 0; at < seen.length; at++) {
      if (observations.get(at).subject == subject && seen[at] != Observed.UNSTEADY) {
        Observed now = take(observations.get(at), value, attempt);
        attempt.throwIfAborted();
        seen[at] = seen[at] == Observed.MISSED || seen[at].isLike(now) ? now : Observed.UNSTEADY;
      }
    }
  }

  private Observed take(Observation observation, Object value, Attempt attempt) {
    if (observation.accessors.isEmpty()) {
      return see(observation, value);
    } else if (value != null && value.getClass().getName().contains("Mock")) {
      // A mock would count the call, and its answer says nothing of the code.
      return Observed.UNSTEADY;
    }
    // The JDK's accessors that the engine asks for only fill caches.
    if (observation.accessors.get(0).get(0).startsWith("java.")) {
      digest = null;
      return call(observation, value, attempt);
    }
    long before = digest == null ? Digest.of(value) : digest;
    Observed first = call(observation, value, attempt);
    boolean repeats = first.isLike(call(observation, value, attempt));
    digest = Digest.of(value);
    return repeats && digest == before ? first : Observed.UNSTEADY;
  }

  private static Observed see(Observation observation, Object value) {
    return observation.unpacks ? Observed.ofWhole(value) : Observed.of(value);
  }

  private static Observed call(Observation observation, Object subject, Attempt attempt) {
    Object value = subject;
    try {
      for (List<String> accessor : observation.accessors) {
        if (value == null) {
          return Observed.THREW;
        }
        Class<?> type = value.getClass();
        Optional<Method> method =
            ACCESSORS.get(type).computeIfAbsent(accessor, it -> find(type, it.get(0), it.get(1)));
        if (!method.isPresent()) {
          return Observed.UNSTEADY;
        }
        value = method.get().invoke(value);
      }
      return see(observation, value);
    } catch (InvocationTargetException thrown) {
      attempt.inspect(thrown);
      return Observed.THREW;
    } catch (IllegalAccessException | IllegalArgumentException outOfReach) {
      return Observed.UNSTEADY;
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
