package dev.proze.runner.guard;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.nio.file.Paths;

/** Finds where a path leads, through links and {@code ..}, whether or not its file exists. */
final class RealPaths {
  /** More than any system follows. */
  private static final int MOST_LINKS = 64;

  private RealPaths() {}

  static Path absolute(String path) {
    try {
      return Paths.get(path).toAbsolutePath();
    } catch (InvalidPathException stillValidForJavaIo) {
      String plain = path.replaceAll("[^ -~]|[<>\"|?*]|(?<!^[A-Za-z]):| (?=$|[/\\\\])", "_");
      return Paths.get(plain).toAbsolutePath();
    }
  }

  static Path of(String path, boolean followsLastLink) {
    return resolve(absolute(path), followsLastLink, MOST_LINKS);
  }

  private static Path resolve(Path path, boolean followsLastLink, int links) {
    Path parent = path.getParent();
    try {
      if (parent == null || followsLastLink && Files.exists(path)) {
        return path.toRealPath();
      }
      Path entry = resolve(parent, true, links).resolve(path.getFileName()).normalize();
      if (followsLastLink && links > 0 && Files.isSymbolicLink(entry)) {
        return resolve(entry.resolveSibling(Files.readSymbolicLink(entry)), true, links - 1);
      }
      return entry;
    } catch (IOException unreadable) {
      return path.normalize();
    }
  }
}
