package dev.proze.maven;

import org.apache.maven.plugins.annotations.LifecyclePhase;
import org.apache.maven.plugins.annotations.Mojo;

/** Turns the tests into parameterized tests, under {@code target/proze}. */
@Mojo(name = "generate", defaultPhase = LifecyclePhase.VERIFY, threadSafe = true)
public final class GenerateMojo extends ProzeMojo {}
