package dev.proze.bridge;

import java.io.File;

/** Finds the JDK around a JVM. */
public final class JavaHomes {
  private JavaHomes() {}

  public static File current() {
    return jdkAround(new File(System.getProperty("java.home")));
  }

  /** For {@code HOME/bin/java}; a bare name stands for the running JDK. */
  public static File ofExecutable(String executable) {
    File bin = new File(executable).getParentFile();
    return bin == null ? current() : jdkAround(bin.getAbsoluteFile().getParentFile());
  }

  /** Java 8 runs from the JRE inside its JDK. */
  private static File jdkAround(File home) {
    boolean inJdk = home.getName().equals("jre") && new File(home, "../lib/tools.jar").isFile();
    return inJdk ? home.getParentFile() : home;
  }
}
