package dev.proze.maven;

import org.apache.maven.plugins.annotations.LifecyclePhase;
import org.apache.maven.plugins.annotations.Mojo;

/** Renews the recorded values of the applied tests that fail. */
@Mojo(name = "refresh", defaultPhase = LifecyclePhase.PROCESS_TEST_CLASSES, threadSafe = true)
public final class RefreshMojo extends ProzeMojo {}
