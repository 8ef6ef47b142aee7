package dev.proze.agent;

import java.lang.invoke.MethodHandles;

/** The only class of the module to which {@link HookInstaller} opens {@code java.lang}. */
public final class Insider {
  private Insider() {}

  public static MethodHandles.Lookup lookup() {
    return MethodHandles.lookup();
  }
}
