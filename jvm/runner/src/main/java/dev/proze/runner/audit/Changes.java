package dev.proze.runner.audit;

import java.lang.reflect.Array;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/**
 * Wrong values for a right one, made without calling the project's code. The mildest comes first.
 */
final class Changes {
  private static final String TEXT = "~";
  private static final int FAR = 1_000_003;

  private Changes() {}

  /**
   * One that is of the wrong class for its place throws there, which proves nothing and does no
   * harm.
   */
  static List<Object> of(Object value) {
    if (value == null) {
      return Arrays.asList(TEXT, 1, 1L, true);
    } else if (value instanceof Boolean) {
      return Arrays.asList(!(Boolean) value, null);
    } else if (value instanceof Character) {
      return Arrays.asList((char) ((Character) value + 1), ' ', 'a');
    } else if (value instanceof String) {
      String text = (String) value;
      return Arrays.asList(TEXT + text + TEXT, "", " Aa1\u00e9\n" + text + text + " ", null);
    } else if (value instanceof Enum) {
      Enum<?> constant = (Enum<?>) value;
      Object[] all = constant.getDeclaringClass().getEnumConstants();
      return Arrays.asList(all[(constant.ordinal() + 1) % all.length], null);
    } else if (value instanceof Optional) {
      return Arrays.asList(Optional.empty(), Optional.of(TEXT));
    } else if (value.getClass().isArray()) {
      return ofArray(value);
    } else if (value instanceof Map) {
      return Arrays.asList(new HashMap<>(), Collections.singletonMap(TEXT, TEXT), null);
    } else if (value instanceof Set) {
      return Arrays.asList(new HashSet<>(), Collections.singleton(TEXT), null);
    } else if (value instanceof Collection) {
      return Arrays.asList(new ArrayList<>(), Collections.singletonList(TEXT), null);
    }
    List<Object> others = value instanceof Number ? ofNumber((Number) value) : new ArrayList<>();
    others.addAll(Arrays.asList(null, TEXT));
    return others;
  }

  private static List<Object> ofArray(Object array) {
    Class<?> element = array.getClass().getComponentType();
    int length = Array.getLength(array);
    Object longer = Array.newInstance(element, length + 1);
    System.arraycopy(array, 0, longer, 1, length);
    return Arrays.asList(longer, Array.newInstance(element, length == 0 ? 2 : 0), null);
  }

  private static List<Object> ofNumber(Number number) {
    List<Object> others = new ArrayList<>();
    if (number instanceof Double || number instanceof Float) {
      double value = Double.isFinite(number.doubleValue()) ? number.doubleValue() : 0;
      for (double other : new double[] {2 * value + 1, -value - 1, 0, value + FAR, Double.NaN}) {
        others.add(number instanceof Double ? (Object) other : (Object) (float) other);
      }
      return others;
    } else if (!number.getClass().getName().startsWith("java.lang.")) {
      return others;
    }
    long value = number.longValue();
    for (long other : new long[] {value + 1, -value - 1, 0, value + FAR}) {
      if (number instanceof Long) {
        others.add(other);
      } else if (number instanceof Integer) {
        others.add((int) other);
      } else {
        others.add(number instanceof Short ? (Object) (short) other : (Object) (byte) other);
      }
    }
    return others;
  }
}
