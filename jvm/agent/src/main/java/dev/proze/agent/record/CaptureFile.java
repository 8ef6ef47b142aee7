package dev.proze.agent.record;

import java.io.File;
import java.io.FileOutputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;

/**
 * This JVM's file. Each line goes to the operating system in one write, so a killed JVM loses none.
 * It is a stream and no channel, since an interrupted thread would close a channel for everyone.
 */
final class CaptureFile {
  private static final String PREFIX = "proze-";
  private static final String SUFFIX = ".jsonl";

  final File path;
  private final FileOutputStream out;
  private boolean isClosed;

  CaptureFile(File folder, int format) throws IOException {
    if (!folder.mkdirs() && !folder.isDirectory()) {
      throw new IOException("the folder cannot be created");
    }
    path = createIn(folder);
    out = new FileOutputStream(path, true);
    append("{\"proze\":\"capture\",\"format\":" + format + "}\n");
  }

  static long bytesCapturedIn(File folder) {
    File[] files = folder.listFiles();
    long bytes = 0;
    for (File file : files == null ? new File[0] : files) {
      if (file.getName().startsWith(PREFIX) && file.getName().endsWith(SUFFIX)) {
        bytes += file.length();
      }
    }
    return bytes;
  }

  /** Two clocks keep names apart across hosts. Asking for the host's name could block on DNS. */
  private static File createIn(File folder) throws IOException {
    File file;
    do {
      String name = System.currentTimeMillis() + "-" + Long.toHexString(System.nanoTime());
      file = new File(folder, PREFIX + name + SUFFIX);
    } while (!file.createNewFile());
    return file;
  }

  void append(String line) throws IOException {
    append(line.getBytes(StandardCharsets.UTF_8));
  }

  /** A failed write may leave part of a line, so nothing is written after it. */
  synchronized void append(byte[] line) throws IOException {
    try {
      if (!isClosed) {
        out.write(line);
      }
    } catch (IOException failure) {
      close();
      throw failure;
    }
  }

  synchronized void close() {
    isClosed = true;
    try {
      out.close();
    } catch (IOException ignored) {
      // Nothing is buffered, so nothing is lost.
    }
  }
}
