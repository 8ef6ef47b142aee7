package dev.proze.bridge;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Paths;
import java.util.Locale;

/** Names a platform as Rust does, such as {@code linux-x86_64}. */
final class Platform {
  private Platform() {}

  static String current() {
    return name(System.getProperty("os.name"), System.getProperty("os.arch"), runsOnMusl());
  }

  static String name(String osName, String osArch, boolean musl) {
    String os = osName.toLowerCase(Locale.ROOT).replace(" ", "");
    if (os.startsWith("windows")) {
      os = "windows";
    } else if (os.startsWith("mac") || os.equals("darwin")) {
      os = "macos";
    }
    String arch = osArch.toLowerCase(Locale.ROOT);
    if (arch.equals("amd64")) {
      arch = "x86_64";
    } else if (arch.equals("arm64")) {
      arch = "aarch64";
    }
    return os + "-" + arch + (musl ? "-musl" : "");
  }

  /** Asks what this JVM has loaded, since a glibc system may have musl installed too. */
  private static boolean runsOnMusl() {
    try {
      byte[] maps = Files.readAllBytes(Paths.get("/proc/self/maps"));
      return new String(maps, StandardCharsets.ISO_8859_1).contains("/ld-musl-");
    } catch (IOException notLinux) {
      return false;
    }
  }
}
