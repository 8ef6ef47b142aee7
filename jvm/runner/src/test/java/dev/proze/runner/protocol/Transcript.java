package dev.proze.runner.protocol;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.Paths;
import java.util.ArrayDeque;
import java.util.Deque;

/** One conversation, which a test plays from its first line to its last. */
final class Transcript implements AutoCloseable {
  static final Path DIR = Paths.get("src", "test", "transcripts");

  private final Deque<String> lines = new ArrayDeque<>();

  Transcript(String name) throws IOException {
    for (String line : Files.readAllLines(DIR.resolve(name))) {
      if (!line.isEmpty() && !line.startsWith("#")) {
        lines.add(line);
      }
    }
  }

  <T extends Configuration> T configuration(Class<T> kind) {
    return kind.cast(Configuration.parse(next("> ")));
  }

  <T extends Job> T job(Class<T> kind) {
    return kind.cast(Job.parse(next("> ")));
  }

  void replies(Reply... replies) {
    for (Reply reply : replies) {
      assertEquals(next("< "), reply.toLine());
    }
  }

  @Override
  public void close() {
    assertNull(lines.peek(), "a line was not played");
  }

  private String next(String direction) {
    assertFalse(lines.isEmpty(), "the transcript has ended");
    String line = lines.remove();
    assertTrue(line.startsWith(direction), line);
    return line.substring(direction.length());
  }
}
