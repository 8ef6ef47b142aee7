package dev.proze.runner.framework;

/** The test that a worker runs to load Jupiter. */
final class WarmUp {
  @Repeated
  void nothing() {}
}
