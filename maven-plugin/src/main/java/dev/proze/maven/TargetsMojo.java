package dev.proze.maven;

import org.apache.maven.plugins.annotations.LifecyclePhase;
import org.apache.maven.plugins.annotations.Mojo;

/** Writes the target list and the agent, to capture arguments in production. */
@Mojo(name = "targets", defaultPhase = LifecyclePhase.VERIFY, threadSafe = true)
public final class TargetsMojo extends ProzeMojo {}
