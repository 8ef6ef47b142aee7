package dev.proze.bridge;

import java.io.ByteArrayOutputStream;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InputStream;
import java.net.URL;
import java.net.URLConnection;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.Arrays;
import java.util.UUID;

/** The files that travel inside this jar. */
final class Resources {
  private Resources() {}

  static InputStream open(String name) throws IOException {
    URL url = Resources.class.getResource(name);
    if (url == null) {
      throw new FileNotFoundException(name + " is not in this build; use `cargo xtask install`");
    }
    URLConnection connection = url.openConnection();
    // In a daemon, the JVM-wide cache would serve a jar that has been replaced since.
    connection.setUseCaches(false);
    return connection.getInputStream();
  }

  /** Leaves an equal file alone, and never shows a running JVM half of one. */
  static Path extract(String name, Path folder) throws IOException {
    ByteArrayOutputStream content = new ByteArrayOutputStream();
    try (InputStream in = open(name)) {
      byte[] buffer = new byte[1 << 16];
      for (int count; (count = in.read(buffer)) >= 0; ) {
        content.write(buffer, 0, count);
      }
    }
    Path file = folder.resolve(name);
    byte[] bytes = content.toByteArray();
    if (!Files.isRegularFile(file) || !Arrays.equals(bytes, Files.readAllBytes(file))) {
      Path partial = Files.createDirectories(folder).resolve(UUID.randomUUID() + ".partial");
      Files.move(Files.write(partial, bytes), file, StandardCopyOption.ATOMIC_MOVE);
    }
    return file;
  }
}
