package dev.proze.runner.value;

import static java.util.Collections.emptyMap;
import static java.util.Collections.emptySet;
import static java.util.Collections.singleton;
import static java.util.Collections.singletonMap;

import dev.proze.hook.Hook;
import dev.proze.runner.Agent;
import java.lang.instrument.Instrumentation;
import java.lang.ref.Reference;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.Proxy;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Date;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;

/** How a {@link Digest} reads the instances of one class. */
final class ClassLayout {
  enum Kind {
    NUMBER,
    HASHED,
    NAMED,
    PRIMITIVES,
    ARRAY,
    COLLECTION,
    MAP,
    FIELDS,
    CONSTANT
  }

  private static final Pattern GENERATED_PART = Pattern.compile("\\$(\\$|Mockito|Proxy).*");
  private static final Pattern NUMBERS =
      Pattern.compile("java\\.lang\\.(Byte|Short|Integer|Long|Float|Double)");
  private static final Pattern PRINTED =
      Pattern.compile(
          "java\\.(lang\\.(Class|StringBu\\w+)|io\\.File|net\\.UR[IL]|math\\.Big\\w+"
              + "|util\\.(Locale|UUID|regex\\.Pattern))");

  /** The JDK's collections that hold their elements themselves. A wrapper may hold the user's. */
  private static final Pattern CONTAINERS =
      Pattern.compile(
          "java\\.util\\.(concurrent\\.\\w+|Array\\w+|Linked\\w+|Hash\\w+|Tree\\w+|Vector|Stack"
              + "|Properties|PriorityQueue|\\w*Enum(Map|Set)|IdentityHashMap|ImmutableCollections)"
              + "(\\$\\w+)*");

  /** The JDK's own parts, which hold caches and buffers. A time zone or a document is a value. */
  private static final Pattern MACHINERY =
      Pattern.compile("(com\\.sun|sun|jdk)\\.(?!util\\.calendar\\.|.*\\.dom\\.).*");

  private static final ClassValue<ClassLayout> LAYOUTS =
      new ClassValue<ClassLayout>() {
        @Override
        protected ClassLayout computeValue(Class<?> type) {
          return new ClassLayout(type);
        }
      };

  final Kind kind;
  final long name;
  final List<Field> fields = new ArrayList<>();

  private ClassLayout(Class<?> type) {
    kind = kindOf(type);
    name = stableName(type).hashCode();
    if (kind == Kind.FIELDS) {
      for (Class<?> owner = type; owner != null; owner = owner.getSuperclass()) {
        addFields(owner);
      }
    }
  }

  static ClassLayout of(Class<?> type) {
    return LAYOUTS.get(type);
  }

  boolean hasParts() {
    return kind == Kind.ARRAY || kind == Kind.COLLECTION || kind == Kind.MAP || kind == Kind.FIELDS;
  }

  /** Generated classes get a new name each time, after a {@code $$} or a mock's mark. */
  static String stableName(Class<?> type) {
    return type.isSynthetic() ? "" : GENERATED_PART.matcher(type.getName()).replaceFirst("");
  }

  private static Kind kindOf(Class<?> type) {
    String name = type.getName();
    if (type.isArray()) {
      return type.getComponentType().isPrimitive() ? Kind.PRIMITIVES : Kind.ARRAY;
    } else if (Enum.class.isAssignableFrom(type)) {
      return Kind.NAMED;
    } else if (type.isSynthetic()
        || name.startsWith("org.mockito.internal.creation.")
        || Proxy.isProxyClass(type)
        || isAny(type, Thread.class, ClassLoader.class, Reference.class)) {
      return Kind.CONSTANT;
    } else if (type.getClassLoader() != null && !name.startsWith("java.sql.")) {
      return Kind.FIELDS;
    } else if (NUMBERS.matcher(name).matches()) {
      return Kind.NUMBER;
    } else if (type == Boolean.class || type == Character.class) {
      return Kind.HASHED;
    } else if (PRINTED.matcher(name).matches()
        || isAny(type, Date.class, Path.class, Charset.class)) {
      return Kind.NAMED;
    } else if (isAny(type, Collection.class, Map.class) && CONTAINERS.matcher(name).matches()) {
      return isAny(type, Map.class) ? Kind.MAP : Kind.COLLECTION;
    }
    return MACHINERY.matcher(name).matches() ? Kind.CONSTANT : Kind.FIELDS;
  }

  private static boolean isAny(Class<?> type, Class<?>... supertypes) {
    for (Class<?> supertype : supertypes) {
      if (supertype.isAssignableFrom(type)) {
        return true;
      }
    }
    return false;
  }

  private void addFields(Class<?> owner) {
    try {
      for (Field field : owner.getDeclaredFields()) {
        boolean isTrace = owner == Throwable.class && field.getType() != String.class;
        if (!Modifier.isStatic(field.getModifiers()) && !field.isSynthetic() && !isTrace) {
          makeAccessible(field);
          fields.add(field);
        }
      }
    } catch (ReflectiveOperationException | RuntimeException | LinkageError unreadable) {
      // The fields found so far have to do.
    }
  }

  private static void makeAccessible(Field field) throws ReflectiveOperationException {
    try {
      Hook.makeAccessible(field);
    } catch (RuntimeException closedPackage) {
      Class<?> owner = field.getDeclaringClass();
      Method moduleOf = Class.class.getMethod("getModule");
      Class<?>[] parameters = {
        moduleOf.getReturnType(), Set.class, Map.class, Map.class, Set.class, Map.class
      };
      Object opens =
          singletonMap(owner.getPackage().getName(), singleton(moduleOf.invoke(Hook.class)));
      Object[] arguments = {
        moduleOf.invoke(owner), emptySet(), emptyMap(), opens, emptySet(), emptyMap()
      };
      Instrumentation.class
          .getMethod("redefineModule", parameters)
          .invoke(Agent.instrumentation(), arguments);
      Hook.makeAccessible(field);
    }
  }
}
