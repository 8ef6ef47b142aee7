package dev.proze.runner.value;

import dev.proze.runner.protocol.Snapshot;
import dev.proze.runner.protocol.Value;
import java.lang.reflect.Array;
import java.lang.reflect.Constructor;
import java.lang.reflect.Field;
import java.lang.reflect.InvocationTargetException;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.net.URI;
import java.nio.charset.Charset;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.LinkedList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.UUID;
import java.util.stream.Stream;

/** Makes the objects that a row feeds to a test. Each call makes new ones. */
public final class Arguments {
  private final ClassLoader loader;

  private Arguments(Object replaced) {
    ClassLoader own = replaced == null ? null : replaced.getClass().getClassLoader();
    loader = own != null ? own : Thread.currentThread().getContextClassLoader();
  }

  /**
   * @param type the column's, with binary names and type arguments
   * @param replaced the value that it stands in for, which tells the class loader
   */
  public static Object of(Value cell, String type, Object replaced) {
    try {
      return new Arguments(replaced).make(cell, type);
    } catch (InvocationTargetException refused) {
      throw new IllegalArgumentException("the row holds no " + type, refused.getCause());
    } catch (ReflectiveOperationException missing) {
      throw new TypeNotPresentException(type, missing);
    }
  }

  /** What a script writes out as {@code List.of} or the like refuses to be changed. */
  public static Object frozen(Object made, String type) {
    switch (TypeNames.erased(type)) {
      case "java.lang.Iterable":
      case "java.util.Collection":
      case "java.util.List":
        return made == null ? null : Collections.unmodifiableList((List<?>) made);
      case "java.util.Set":
        return made == null ? null : Collections.unmodifiableSet((Set<?>) made);
      case "java.util.Map":
        return made == null ? null : Collections.unmodifiableMap((Map<?, ?>) made);
      default:
        return made;
    }
  }

  /** An array, a collection, an optional, or a map of keys and values in turn. */
  public static Object holding(List<Object> items, String type) throws ClassNotFoundException {
    return holding(items, new Arguments(null).load(type));
  }

  private static Object holding(List<Object> items, Class<?> declared) {
    if (declared.isArray()) {
      Object array = Array.newInstance(declared.getComponentType(), items.size());
      for (int at = 0; at < items.size(); at++) {
        Array.set(array, at, items.get(at));
      }
      return array;
    } else if (Map.class.isAssignableFrom(declared)) {
      boolean isSorted = !declared.isAssignableFrom(LinkedHashMap.class);
      Map<Object, Object> map = isSorted ? new TreeMap<>() : new LinkedHashMap<>();
      for (int at = 0; at < items.size(); at += 2) {
        map.put(items.get(at), items.get(at + 1));
      }
      return map;
    }
    Collection<Object> made =
        Stream.<Collection<Object>>of(
                new ArrayList<>(), new LinkedList<>(), new LinkedHashSet<>(), new TreeSet<>())
            .filter(declared::isInstance)
            .findFirst()
            .orElseGet(ArrayList::new);
    made.addAll(items);
    return declared == Optional.class ? made.stream().findFirst() : made;
  }

  private Object make(Value cell, String type) throws ReflectiveOperationException {
    switch (cell.kind) {
      case NULL:
        return null;
      case BOOLEAN:
        return Boolean.parseBoolean(cell.text);
      case BYTE:
        return Byte.parseByte(cell.text);
      case SHORT:
        return Short.parseShort(cell.text);
      case CHAR:
        return cell.text.charAt(0);
      case INT:
        return Integer.parseInt(cell.text);
      case LONG:
        return Long.parseLong(cell.text);
      case FLOAT:
        return Float.parseFloat(cell.text);
      case DOUBLE:
        return Double.parseDouble(cell.text);
      case TEXT:
        return fromText(cell.text, type);
      case ENUM:
        return constant(type, cell.text);
      case BYTES:
        return cell.bytes();
      case ITEMS:
      case ENTRIES:
        return holding(parts(cell.parts, type), load(type));
      case COMPONENTS:
        return record(cell.parts, load(type));
    }
    throw new AssertionError(cell.kind);
  }

  private Object fromText(String text, String type) throws ReflectiveOperationException {
    switch (TypeNames.erased(type)) {
      case "java.lang.String":
      case "java.lang.CharSequence":
        return text.intern();
      case "char[]":
        return text.toCharArray();
      case "java.math.BigDecimal":
        return new BigDecimal(text);
      case "java.math.BigInteger":
        return new BigInteger(text);
      case "java.util.UUID":
        return UUID.fromString(text);
      case "java.net.URI":
        return URI.create(text);
      case "java.util.Locale":
        return Locale.forLanguageTag(text);
      case "java.nio.charset.Charset":
        return Charset.forName(text);
      case "java.lang.Class":
        return load(text);
      case "java.time.ZoneId":
      case "java.time.ZoneOffset":
        return ZoneId.of(text);
      default:
        return load(type).getMethod("parse", CharSequence.class).invoke(null, text);
    }
  }

  private Object constant(String type, String name) throws ClassNotFoundException {
    for (Object constant : load(type).getEnumConstants()) {
      if (((Enum<?>) constant).name().equals(name)) {
        return constant;
      }
    }
    throw new IllegalArgumentException("No enum constant " + type + "." + name);
  }

  private List<Object> parts(List<Value> parts, String type) throws ReflectiveOperationException {
    List<String> types =
        type.endsWith("[]")
            ? Collections.singletonList(type.substring(0, type.length() - "[]".length()))
            : TypeNames.arguments(type);
    List<Object> made = new ArrayList<>();
    for (Value part : parts) {
      made.add(make(part, types.get(made.size() % types.size())));
    }
    return made;
  }

  private Object record(List<Value> parts, Class<?> type) throws ReflectiveOperationException {
    List<Field> components = Snapshot.componentsOf(type);
    Object[] values = new Object[components.size()];
    for (int at = 0; at < values.length; at++) {
      values[at] = make(parts.get(2 * at + 1), components.get(at).getGenericType().getTypeName());
    }
    Constructor<?> canonical =
        type.getDeclaredConstructor(
            components.stream().map(Field::getType).toArray(Class<?>[]::new));
    canonical.setAccessible(true);
    return canonical.newInstance(values);
  }

  private Class<?> load(String type) throws ClassNotFoundException {
    return TypeNames.load(TypeNames.erased(type), loader);
  }
}
