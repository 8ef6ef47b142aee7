package dev.proze.probe;

import dev.proze.runner.Channel;
import dev.proze.runner.protocol.Observed;
import dev.proze.runner.protocol.Reply;
import dev.proze.runner.script.Aftereffects;
import java.lang.reflect.Array;
import java.lang.reflect.Modifier;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/**
 * What a copy of an applied test calls in the place of its checks, to tell what they would find.
 */
public final class Sightings {
  private Sightings() {}

  /** {@code place} is the engine's number for the value. */
  public static void compare(int place, Object expected, Object found) {
    Channel.send(Reply.sighting(place, observed(expected), observed(found), typeOf(found)));
  }

  /** Says that a test starts on its next row. */
  public static void row(int place) {
    compare(place, null, null);
  }

  public static <T extends Throwable> T thrown(int place, Class<?> expected, T thrown) {
    compare(place, expected, expected.isInstance(thrown) ? expected : thrown.getClass());
    return thrown;
  }

  /** What a check for emptiness is about: a text itself, or else a size. */
  public static Object content(Object whole) {
    if (whole instanceof Collection) {
      return ((Collection<?>) whole).size();
    } else if (whole instanceof Map) {
      return ((Map<?, ?>) whole).size();
    } else if (whole != null && whole.getClass().isArray()) {
      return Array.getLength(whole);
    }
    return "".equals(whole) || Optional.empty().equals(whole) ? 0 : whole;
  }

  public static void passed(int place, Object expected, Object mock, String method, int position) {
    compare(place, expected, Aftereffects.argument(mock, method, position, expected));
  }

  /** Takes what a client gives once it has sent a request. */
  public static Object response(Object sent) {
    return Aftereffects.response(sent);
  }

  public static void part(int place, Object expected, Object response, String... path) {
    compare(place, expected, Aftereffects.part(response, path));
  }

  private static Observed observed(Object value) {
    return value instanceof String ? Observed.of(value) : Observed.ofWhole(value);
  }

  /** As a test would name it. */
  private static String typeOf(Object value) {
    if (value == null || value instanceof Enum) {
      return value == null ? "" : ((Enum<?>) value).getDeclaringClass().getName();
    }
    for (Class<?> container : new Class<?>[] {List.class, Set.class, Map.class}) {
      if (container.isInstance(value)) {
        return container.getName();
      }
    }
    Class<?> type = value.getClass();
    while (!Modifier.isPublic(type.getModifiers()) || type.getName().startsWith("sun.")) {
      type = type.getSuperclass();
    }
    return type.getTypeName();
  }
}
