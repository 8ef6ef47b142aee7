package dev.proze.runner.framework;

import java.util.Comparator;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.MethodOrdererContext;

/** The default method order while ready tests are verified. Jupiter asks for it since 5.7. */
public final class JupiterOrder implements MethodOrderer {
  @Override
  public void orderMethods(MethodOrdererContext context) {
    context
        .getMethodDescriptors()
        .sort(Comparator.comparing(test -> test.getMethod().getName(), JupiterDriver.methodOrder));
  }
}
