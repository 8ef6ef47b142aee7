package dev.proze.runner.trial;

import java.util.Arrays;
import java.util.List;

/** Tells an assertion's verdict from any other exception. */
public final class Rejections {
  private static final List<String> OTHERS =
      Arrays.asList(
          "org.awaitility.core.ConditionTimeoutException",
          "org.awaitility.core.TerminalFailureException",
          "org.junit.runners.model.MultipleFailureException",
          "org.testng.TestException");

  private Rejections() {}

  public static boolean isRejection(Throwable thrown) {
    return thrown instanceof AssertionError || OTHERS.contains(thrown.getClass().getName());
  }
}
