package dev.proze.agent.privacy;

import dev.proze.agent.config.Project;
import java.io.DataInputStream;
import java.io.File;
import java.io.FileInputStream;
import java.io.IOException;
import java.lang.ref.SoftReference;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;

/**
 * Tells a test JVM whether a text stands in the project's own files. They are read when the first
 * row meets a rule, and let go when the tests need the memory.
 */
final class ProjectFiles {
  private static final int GRAM_BYTES = 6;
  private static final int FILTER_BITS = 24;

  private final Project project;
  private SoftReference<Index> cached = new SoftReference<>(null);

  ProjectFiles(Project project) {
    this.project = project;
  }

  synchronized boolean hold(String text) {
    Index index = cached.get();
    if (index == null) {
      index = new Index();
      for (File folder : project.classFolders) {
        index.addFolder(folder, true);
      }
      for (File folder : project.sourceFolders) {
        index.addFolder(folder, false);
      }
      cached = new SoftReference<>(index);
    }
    return index.holds(text.getBytes(StandardCharsets.UTF_8));
  }

  private static int gramEndingAt(byte[] bytes, int end) {
    long gram = 0;
    for (int index = end - GRAM_BYTES; index < end; index++) {
      gram = gram << 8 | bytes[index] & 0xff;
    }
    return (int) (gram * 0x9E3779B97F4A7C15L >>> Long.SIZE - FILTER_BITS);
  }

  private final class Index {
    /** One char a byte, so that the JVM's fast string search applies. */
    private final List<String> contents = new ArrayList<>();

    /** Rules out most generated text without a search. */
    private final BitSet grams = new BitSet(1 << FILTER_BITS);

    private long size;

    boolean holds(byte[] text) {
      for (int end = GRAM_BYTES; end <= text.length; end++) {
        if (!grams.get(gramEndingAt(text, end))) {
          return false;
        }
      }
      String wanted = new String(text, StandardCharsets.ISO_8859_1);
      for (String content : contents) {
        if (content.contains(wanted)) {
          return true;
        }
      }
      return false;
    }

    void addFolder(File folder, boolean onlyClasses) {
      File[] files = folder.listFiles();
      if (files == null) {
        return;
      }
      Arrays.sort(files);
      for (File file : files) {
        boolean isClass = file.getName().endsWith(".class");
        if (file.getName().startsWith(".") || Files.isSymbolicLink(file.toPath())) {
          continue;
        } else if (file.isDirectory()) {
          addFolder(file, onlyClasses);
        } else if ((isClass || !onlyClasses) && file.isFile()) {
          addFile(file, isClass);
        }
      }
    }

    private void addFile(File file, boolean isClass) {
      long length = file.length();
      if (length > project.largestFile || size + length > project.mostBytes) {
        return;
      }
      byte[] bytes = new byte[(int) length];
      try (DataInputStream in = new DataInputStream(new FileInputStream(file))) {
        in.readFully(bytes);
      } catch (IOException unreadable) {
        return;
      }
      String content = new String(bytes, StandardCharsets.ISO_8859_1);
      if (isClass || content.indexOf(0) < 0) {
        contents.add(content);
        size += length;
        for (int end = GRAM_BYTES; end <= bytes.length; end++) {
          grams.set(gramEndingAt(bytes, end));
        }
      }
    }
  }
}
