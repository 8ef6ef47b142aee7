package dev.proze.runner.framework;

import dev.proze.runner.Unavailable;
import dev.proze.runner.protocol.Framework;
import dev.proze.runner.protocol.TestFilter;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/** Finds the driver for a framework, and loads no class of any other. */
public final class Drivers {
  private static final Map<Framework, Driver> DRIVERS = new HashMap<>();

  /** Scripts ask for a class at each of their calls. */
  private static final Map<String, Class<?>> LOADED = new ConcurrentHashMap<>();

  private static TestFilter testFilter;
  private static ClassLoader loader = Drivers.class.getClassLoader();

  private Drivers() {}

  public static void configure(TestFilter ofTheBuild) {
    testFilter = ofTheBuild;
  }

  /** Tests and the code that they run come from this loader from now on. */
  public static void loadFrom(ClassLoader other) {
    loader = other;
    LOADED.clear();
  }

  public static Driver of(Framework framework) {
    return DRIVERS.computeIfAbsent(framework, Drivers::create);
  }

  /** Loads a class and leaves its initialization to the framework. */
  public static Class<?> load(String className) throws ClassNotFoundException {
    Class<?> type = LOADED.get(className);
    if (type == null) {
      type = Class.forName(className, false, loader);
      LOADED.put(className, type);
    }
    return type;
  }

  static boolean exists(String className) {
    try {
      load(className);
      return true;
    } catch (ClassNotFoundException | LinkageError missing) {
      return false;
    }
  }

  private static Driver create(Framework framework) {
    switch (framework) {
      case JUNIT_3:
        require("junit.framework.TestCase", "junit:junit");
        return new JUnit3Driver(
            exists("org.junit.runner.Request") ? create(Framework.JUNIT_4) : null);
      case JUNIT_4:
        require("org.junit.runner.Request", "junit:junit");
        return new JUnit4Driver(testFilter);
      case JUPITER:
        require("org.junit.platform.launcher.Launcher", "junit-platform-launcher");
        return new JupiterDriver(testFilter);
      default:
        require("org.testng.TestNG", "org.testng:testng");
        return new TestNgDriver(testFilter);
    }
  }

  private static void require(String className, String artifact) {
    if (!exists(className)) {
      throw new Unavailable(
          artifact + " is not on the test class path. Add it as a test dependency");
    }
  }
}
