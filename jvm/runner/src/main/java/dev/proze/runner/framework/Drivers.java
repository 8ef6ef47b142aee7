package dev.proze.runner.framework;

import com.eclipsesource.json.JsonObject;
import dev.proze.runner.Unavailable;
import java.util.HashMap;
import java.util.Map;

/** Finds the driver for a framework, and loads no class of any other. */
public final class Drivers {
  private static final Map<String, Driver> DRIVERS = new HashMap<>();
  private static Selection selection;

  private Drivers() {}

  public static void configure(JsonObject message) {
    selection = new Selection(message);
  }

  public static Driver of(String framework) {
    return DRIVERS.computeIfAbsent(framework, Drivers::create);
  }

  /** Loads a class and leaves its initialization to the framework. */
  public static Class<?> load(String className) throws ClassNotFoundException {
    return Class.forName(className, false, Drivers.class.getClassLoader());
  }

  static boolean exists(String className) {
    try {
      load(className);
      return true;
    } catch (ClassNotFoundException | LinkageError missing) {
      return false;
    }
  }

  private static Driver create(String framework) {
    switch (framework) {
      case "junit3":
        require("junit.framework.TestCase", "junit:junit");
        return new JUnit3Driver(exists("org.junit.runner.Request") ? create("junit4") : null);
      case "junit4":
        require("org.junit.runner.Request", "junit:junit");
        return new JUnit4Driver(selection);
      case "jupiter":
        require("org.junit.platform.launcher.Launcher", "junit-platform-launcher");
        return new JupiterDriver(selection);
      default:
        require("org.testng.TestNG", "org.testng:testng");
        return new TestNgDriver(selection);
    }
  }

  private static void require(String className, String artifact) {
    if (!exists(className)) {
      throw new Unavailable(
          artifact + " is not on the test class path. Add it as a test dependency");
    }
  }
}
