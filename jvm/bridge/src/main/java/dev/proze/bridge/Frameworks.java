package dev.proze.bridge;

import java.util.Arrays;
import java.util.Collections;
import java.util.List;

/** What a request calls the test frameworks. */
public final class Frameworks {
  public static final String JUPITER = "jupiter";
  public static final String TESTNG = "testng";
  public static final List<String> VINTAGE =
      Collections.unmodifiableList(Arrays.asList("junit3", "junit4"));

  private Frameworks() {}
}
