package dev.proze.bench;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.lang.reflect.Constructor;
import java.lang.reflect.Method;
import java.nio.file.Files;
import java.nio.file.Paths;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Times bare calls of tests, on their own arguments. Reads lines of {@code class#method#count}, and
 * writes the seconds and the number of calls. A test that fails without its framework is left out.
 */
public final class Floor {
  private final Constructor<?> constructor;
  private final List<Method> steps = new ArrayList<>();

  private Floor(Class<?> type, String test) throws NoSuchMethodException {
    constructor = type.getDeclaredConstructor();
    constructor.setAccessible(true);
    addSteps(type, "setUp", "Before(Each|Method)?");
    addSteps(type, test, "");
    addSteps(type, "tearDown", "After(Each|Method)?");
    if (steps.stream().noneMatch(step -> step.getName().equals(test))) {
      throw new NoSuchMethodException(test);
    }
  }

  public static void main(String[] arguments) throws IOException {
    long nanos = 0;
    long calls = 0;
    for (String line : Files.readAllLines(Paths.get(arguments[0]))) {
      String[] parts = line.split("#");
      int count = Integer.parseInt(parts[2]);
      try {
        Floor test = new Floor(Class.forName(parts[0]), parts[1]);
        test.call(1 + count / 10);
        long started = System.nanoTime();
        test.call(count);
        nanos += System.nanoTime() - started;
        calls += count;
      } catch (ReflectiveOperationException | LinkageError needsItsFramework) {
        continue;
      }
    }
    Files.write(Paths.get(arguments[1]), (nanos / 1e9 + " " + calls).getBytes(UTF_8));
    System.exit(0);
  }

  private void addSteps(Class<?> type, String name, String annotation) {
    if (type.getSuperclass() != null) {
      addSteps(type.getSuperclass(), name, annotation);
    }
    for (Method method : type.getDeclaredMethods()) {
      boolean isMarked =
          Arrays.stream(method.getAnnotations())
              .anyMatch(found -> found.annotationType().getSimpleName().matches(annotation));
      if ((isMarked || method.getName().equals(name))
          && method.getParameterCount() == 0
          && steps.stream().noneMatch(step -> step.getName().equals(method.getName()))) {
        method.setAccessible(true);
        steps.add(method);
      }
    }
  }

  private void call(int times) throws ReflectiveOperationException {
    for (int i = 0; i < times; i++) {
      Object instance = constructor.newInstance();
      for (Method step : steps) {
        step.invoke(instance);
      }
    }
  }
}
