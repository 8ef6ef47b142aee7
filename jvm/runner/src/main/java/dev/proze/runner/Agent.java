package dev.proze.runner;

import java.lang.instrument.ClassFileTransformer;
import java.lang.instrument.Instrumentation;
import java.lang.instrument.UnmodifiableClassException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;

/** Keeps the JVM's instrumentation until the engine says what to do with it. */
public final class Agent {
  private static Instrumentation instrumentation;

  private static final List<ClassFileTransformer> TRANSFORMERS = new ArrayList<>();

  private Agent() {}

  public static void premain(String options, Instrumentation given) {
    instrumentation = given;
  }

  public static Instrumentation instrumentation() {
    return instrumentation;
  }

  /** For the classes that load from now on. It sees what the earlier ones have made of them. */
  public static void addTransformer(ClassFileTransformer transformer) {
    TRANSFORMERS.add(transformer);
    instrumentation.addTransformer(transformer);
  }

  /** Those of the JDK's classes stay. */
  static void removeTransformers() {
    TRANSFORMERS.forEach(instrumentation::removeTransformer);
    TRANSFORMERS.clear();
  }

  /** Adds a transformer, and shows it those of the JDK's loaded classes that it wants. */
  public static void transformJdk(ClassFileTransformer transformer, Predicate<String> wants)
      throws UnmodifiableClassException {
    // Asking first loads what the question needs, which must not load within a transformer.
    wants.test("java/lang/Object");
    instrumentation.addTransformer(transformer, true);
    List<Class<?>> loaded = new ArrayList<>();
    for (Class<?> type : instrumentation.getAllLoadedClasses()) {
      if (type.getClassLoader() == null && wants.test(type.getName().replace('.', '/'))) {
        loaded.add(type);
      }
    }
    instrumentation.retransformClasses(loaded.toArray(new Class<?>[0]));
  }
}
