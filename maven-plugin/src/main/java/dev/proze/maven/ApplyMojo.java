package dev.proze.maven;

import org.apache.maven.plugins.annotations.LifecyclePhase;
import org.apache.maven.plugins.annotations.Mojo;

/** Copies ready tests into the source tree. */
@Mojo(name = "apply", defaultPhase = LifecyclePhase.VERIFY, threadSafe = true)
public final class ApplyMojo extends ProzeMojo {
  @Override
  boolean needsCompiledTests() {
    return false;
  }
}
