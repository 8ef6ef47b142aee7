package dev.proze.agent;

import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.nio.charset.Charset;
import java.util.HashSet;
import java.util.Set;

/** Writes to the process's standard error. {@code System.err} may be the application's code. */
public final class Log {
  private static final FileOutputStream ERROR = new FileOutputStream(FileDescriptor.err);
  private static final Set<String> TOPICS = new HashSet<>();

  private Log() {}

  public static void say(String message) {
    String line = "[proze] " + message + System.lineSeparator();
    try {
      ERROR.write(line.getBytes(Charset.defaultCharset()));
    } catch (IOException ignored) {
      // There is nowhere else to say it.
    }
  }

  public static void sayOnce(String topic, String message) {
    synchronized (TOPICS) {
      if (!TOPICS.add(topic)) {
        return;
      }
    }
    say(message);
  }
}
