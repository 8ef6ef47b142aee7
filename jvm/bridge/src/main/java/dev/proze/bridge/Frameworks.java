package dev.proze.bridge;

import java.io.File;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.Stream;

/** What a request calls the test frameworks. */
public final class Frameworks {
  public static final String JUPITER = "jupiter";
  public static final String TESTNG = "testng";
  public static final List<String> VINTAGE =
      Collections.unmodifiableList(Arrays.asList("junit3", "junit4"));

  private Frameworks() {}

  /** Whether a module without tests could compile a first one with these jars. */
  public static boolean isAnyAmong(Stream<File> jars) {
    return jars.anyMatch(jar -> jar != null && jar.getName().matches("(junit|testng)-.*"));
  }
}
