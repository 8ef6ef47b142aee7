package dev.proze.gradle;

/** Respells Gradle's test patterns as Surefire's, which the engine reads. */
final class Patterns {
  private Patterns() {}

  /** For {@code include} and {@code exclude}, which match the paths of class files. */
  static String ofPath(String pattern) {
    if (pattern.endsWith("/") || pattern.endsWith("/**")) {
      return pattern.replaceAll("/(\\*\\*)?$", "/**/*");
    }
    return pattern.replaceAll("\\.(class|\\*)$", "");
  }

  /** For {@code filter}, which matches {@code package.Class.method} and lets a star span dots. */
  static String ofFilter(String pattern) {
    String type = pattern;
    String method = "";
    int dot = pattern.lastIndexOf('.');
    if (pattern.matches("(.*\\.)?\\*?\\p{Lu}[^.]*\\.[^.\\p{Lu}][^.]*")) {
      type = pattern.substring(0, dot);
      method = pattern.endsWith(".*") ? "" : "#" + pattern.substring(dot + 1);
    }
    String path = type.replace('.', '/').replace("*/", "**/");
    if (path.endsWith("*") && path.matches("(.*/)?\\p{Ll}[^/]*")) {
      // The start of a package name.
      return path + "/**/*";
    }
    path = path.replaceFirst("/(\\*[^/]*)$", "/**/$1");
    return (path.contains("/") ? path : "**/" + path) + method;
  }
}
