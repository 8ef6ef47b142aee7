package dev.proze.gradle;

/** Respells Gradle's patterns as Surefire's, by which the engine names new classes. */
final class Patterns {
  private Patterns() {}

  /** For {@code include} and {@code exclude}, which match the paths of class files. */
  static String ofPath(String pattern) {
    if (pattern.endsWith("/") || pattern.endsWith("/**")) {
      return pattern.replaceAll("/(\\*\\*)?$", "/**/*");
    }
    return pattern.replaceAll("\\.(class|\\*)$", "");
  }
}
