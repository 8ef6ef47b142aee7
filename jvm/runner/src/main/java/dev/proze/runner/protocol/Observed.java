package dev.proze.runner.protocol;

import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** What one {@link Observation} gave. */
public final class Observed {
  /** Neither null nor a value that a literal can spell. */
  public static final Observed OBJECT = new Observed("object", null);

  public static final Observed THREW = new Observed("threw", null);

  /** The test did not get there, or had thrown by then. */
  public static final Observed MISSED = new Observed("missed", null);

  /** The accessor changed the object, or a second call gave something else. */
  public static final Observed UNSTEADY = new Observed("unsteady", null);

  private static final int MOST_CHARS = 1000;
  private static final int MOST_IN_A_WHOLE = 60;
  private static final int MOST_KNOWN = 3;
  private static final int CONSTANT = Modifier.STATIC | Modifier.FINAL;

  private final String tag;
  private final Value value;

  private Observed(String tag, Value value) {
    this.tag = tag;
    this.value = value;
  }

  public static Observed of(Object object) {
    Value value = Snapshot.ofScalar(object);
    return value == null || value.text.length() > MOST_CHARS
        ? OBJECT
        : new Observed("value", value);
  }

  /** A short array, collection or map of text, numbers or flags is a value too. */
  public static Observed ofWhole(Object object) {
    Value value = Value.of(object);
    boolean fits = value != null && value.size() <= MOST_IN_A_WHOLE && holdsOnlyLiterals(object);
    return fits ? new Observed("value", value) : OBJECT;
  }

  /**
   * A list for each call. An argument that no literal spells stands there as a list too: of its
   * position among the script's values, or else empty.
   */
  public static Observed ofCalls(List<Object[]> calls, Object[] locals) {
    List<List<Object>> all = new ArrayList<>();
    for (Object[] arguments : calls) {
      List<Object> plain = new ArrayList<>(Arrays.asList(arguments));
      plain.replaceAll(it -> Snapshot.ofScalar(it) == null ? positionOf(it, locals) : it);
      all.add(plain);
    }
    Value value = Value.of(all);
    return value == null ? OBJECT : new Observed("value", value);
  }

  /** In the form of one call: with the value or its elements as arguments, or a constant's name. */
  public static Observed ofKnown(Object value, Object[] locals, Class<?> type)
      throws IllegalAccessException {
    if (value == null) {
      return of(null);
    }
    List<?> parts = type == List.class ? (List<?>) value : Collections.singletonList(value);
    if (parts.isEmpty() || parts.size() > MOST_KNOWN || parts.stream().anyMatch(Objects::isNull)) {
      return OBJECT;
    }
    List<Object> known = new ArrayList<>();
    for (Object part : parts) {
      // A faulty equals would take an object of any class for it.
      Stream<Object> kin =
          Arrays.stream(locals).map(it -> part.getClass().isInstance(it) ? it : null);
      known.add(positionOf(part, kin.toArray()));
    }
    if (known.contains(Collections.emptyList())) {
      known.clear();
      for (Field field : type.getFields()) {
        boolean isConstant = (field.getModifiers() & CONSTANT) == CONSTANT;
        if (isConstant && known.isEmpty() && field.get(null) == value) {
          known.add(field.getName());
        }
      }
    }
    return known.isEmpty()
        ? OBJECT
        : new Observed("value", Value.of(Collections.singletonList(known)));
  }

  /** Of the very object, or else of one that Mockito would take for it. */
  private static List<Integer> positionOf(Object argument, Object[] locals) {
    IntStream same = IntStream.range(0, locals.length).filter(at -> locals[at] == argument);
    IntStream equal =
        IntStream.range(0, locals.length).filter(at -> Objects.deepEquals(locals[at], argument));
    return IntStream.concat(same, equal).limit(1).boxed().collect(Collectors.toList());
  }

  public static Observed ofLines(String text) {
    return text.length() > MOST_CHARS ? OBJECT : new Observed("value", Value.of(text.split("\\R")));
  }

  private static boolean holdsOnlyLiterals(Object whole) {
    if (whole instanceof Map) {
      Map<?, ?> map = (Map<?, ?>) whole;
      return holdsOnlyLiterals(map.keySet()) && holdsOnlyLiterals(map.values());
    }
    return !(whole instanceof Collection)
        || ((Collection<?>) whole).stream().allMatch(Observed::isLiteral);
  }

  private static boolean isLiteral(Object element) {
    return !(element instanceof Enum) && Snapshot.ofScalar(element) != null;
  }

  public boolean isLike(Observed other) {
    return value == null ? this == other : value.equals(other.value);
  }

  void write(Line line) {
    if (value == null) {
      line.string(tag);
    } else {
      value.write(line.beginObject().name(tag));
      line.endObject();
    }
  }
}
