package dev.proze.runner.guard;

import dev.proze.runner.protocol.Configuration;
import dev.proze.runner.protocol.Effects;
import dev.proze.runner.watch.Abort;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * Stops a test from relying on a file or folder that is there only because an earlier run left it.
 * Deleting those instead could cost the user a file.
 */
public final class Leftovers {
  /** What the running test is held to. */
  public enum Mode {
    OFF,
    /** It is whole, and shows what it prepares before it uses it. */
    LEARN,
    /** It lacks some steps, and must still prepare what the whole test did. */
    CUT,
    /** It is generated, and must prepare whatever tests are known to leave. */
    AUDIT
  }

  private final Path buildDir;
  private final Path scratch = RealPaths.of(System.getProperty("java.io.tmpdir"), true);
  private final Path workingDir = RealPaths.of(".", true);
  private final List<Path> compiled = new ArrayList<>();
  private volatile Mode mode = Mode.OFF;

  private final Set<Path> written = new HashSet<>();

  /** To look whether something exists is how code begins to make it only if it does not. */
  private final Set<Path> probed = new HashSet<>();

  private final Set<Path> needsWriting = new HashSet<>();
  private final Set<Path> needsProbing = new HashSet<>();

  /** Those of {@link #needsWriting} that the whole test looked at only once it had written them. */
  private final Set<Path> unseenUntilWritten = new HashSet<>();

  /** What any test is known to leave. */
  private final Set<Path> known = new HashSet<>();

  Leftovers(Configuration.Guard configuration) {
    buildDir = RealPaths.of(configuration.buildDir, true);
    configuration.compiled.forEach(folder -> compiled.add(RealPaths.of(folder, true)));
  }

  /** Forgets what was prepared so far. */
  public synchronized void begin(Mode next) {
    mode = next;
    written.clear();
    probed.clear();
    if (next == Mode.LEARN) {
      needsWriting.clear();
      needsProbing.clear();
      unseenUntilWritten.clear();
    }
  }

  public synchronized void know(List<String> paths) {
    known.addAll(outsideClassPath(paths));
  }

  /** Holds the next test to its original's effects. What earlier tests prepared still counts. */
  public synchronized void audit(Effects original) {
    // A child process writes unseen.
    mode = original.commands.isEmpty() ? Mode.AUDIT : Mode.OFF;
    needsWriting.clear();
    needsWriting.addAll(outsideClassPath(original.written));
  }

  private List<Path> outsideClassPath(List<String> paths) {
    return paths.stream()
        .map(path -> RealPaths.of(path, true))
        .filter(path -> compiled.stream().noneMatch(path::startsWith))
        .collect(Collectors.toList());
  }

  void note(Action action, String given) {
    if (mode != Mode.OFF && !given.endsWith(".class")) {
      note(action, RealPaths.of(given, true));
    }
  }

  private synchronized void note(Action action, Path path) {
    if (action == Action.READ) {
      read(path);
    } else if (action == Action.LOOK || action == Action.MAKE_DIR) {
      probe(path, action == Action.MAKE_DIR || Files.isDirectory(path));
    } else {
      written.add(path);
      for (Path up = path.getParent(); up != null && action == Action.WRITE; up = up.getParent()) {
        boolean isAlwaysThere =
            workingDir.startsWith(up) || buildDir.startsWith(up) || scratch.startsWith(up);
        if (!isAlwaysThere) {
          use(up);
        }
      }
    }
  }

  private void probe(Path path, boolean isFolder) {
    if (mode == Mode.LEARN && written.contains(path) && !probed.contains(path)) {
      needsWriting.add(path);
      unseenUntilWritten.add(path);
    } else if (mode == Mode.CUT && unseenUntilWritten.contains(path) && !written.contains(path)) {
      throw stop(path);
    }
    for (Path up = path; up != null && probed.add(up) && isFolder; ) {
      up = up.getParent();
    }
  }

  private void read(Path path) {
    if (written.contains(path)) {
      if (mode == Mode.LEARN) {
        needsWriting.add(path);
      }
    } else if (mode != Mode.LEARN && needsWriting.contains(path)) {
      throw stop(path);
    } else if (mode == Mode.AUDIT || path.startsWith(buildDir) || path.startsWith(scratch)) {
      use(path);
    }
  }

  private void use(Path path) {
    if (mode == Mode.LEARN) {
      if (probed.contains(path) && compiled.stream().noneMatch(path::startsWith)) {
        needsProbing.add(path);
      }
    } else if (!probed.contains(path) && (mode == Mode.CUT ? needsProbing : known).contains(path)) {
      throw stop(path);
    }
  }

  private Abort stop(Path path) {
    Path shown = path.startsWith(workingDir) ? workingDir.relativize(path) : path;
    return Policy.block("relied on " + shown + ", which an earlier run left");
  }
}
