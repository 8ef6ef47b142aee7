package dev.proze.runner.guard;

import dev.proze.runner.Exit;
import dev.proze.runner.meter.Meter;
import dev.proze.runner.protocol.Configuration;
import java.io.File;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** The guard's rules for files. */
final class FileGuard {
  private static final int READ_WRITE_MODE = 2;
  private static final long CLOCK_SLACK_MILLIS = 2000;
  private static final List<String> DEVICES =
      Arrays.asList("/dev/null", "/dev/random", "/dev/urandom", "/dev/zero", "NUL", "nul");

  private final Policy policy;
  private final Leftovers leftovers;
  private final Path scratch = RealPaths.of(System.getProperty("java.io.tmpdir"), true);
  private final Path buildDir;
  private final long started = System.currentTimeMillis() - CLOCK_SLACK_MILLIS;

  /** The project, the scratch space, the class path and the JDK. */
  private final Set<Path> inSight = new HashSet<>();

  FileGuard(Policy policy, Leftovers leftovers, Configuration.Guard configuration) {
    this.policy = policy;
    this.leftovers = leftovers;
    buildDir = RealPaths.of(configuration.buildDir, true);
    List<String> roots = new ArrayList<>(configuration.project);
    roots.addAll(Arrays.asList(System.getProperty("java.class.path").split(File.pathSeparator)));
    roots.addAll(Arrays.asList(System.getProperty("java.home"), "."));
    for (String root : roots) {
      inSight.add(RealPaths.absolute(root).normalize());
      inSight.add(RealPaths.of(root, true));
    }
  }

  void check(Action action, Object[] subjects) {
    Object subject = subjects[action == Action.TEMP_FILE ? 2 : 0];
    if (subject == null) {
      return;
    }
    String path = subject instanceof File ? ((File) subject).getPath() : subject.toString();
    if (DEVICES.contains(path) && action != Action.REPLACE) {
      return;
    }
    switch (action) {
      case LOOK:
      case READ:
        look(path);
        leftovers.note(action, path);
        break;
      case OPEN:
        check(writes(subjects[1]) ? Action.WRITE : Action.READ, subjects);
        break;
      case TEMP_FILE:
        change(path + File.separator + subjects[0] + "0" + subjects[1], Action.WRITE);
        break;
      case DELETE_ON_EXIT:
        change(path, Action.REPLACE);
        Exit.deleteOnHalt(new File(path));
        break;
      default:
        change(path, action);
        leftovers.note(action, path);
    }
  }

  boolean isScratch(String path) {
    return RealPaths.of(path, true).startsWith(scratch);
  }

  private static boolean writes(Object mode) {
    if (mode instanceof Integer) {
      return ((Integer) mode & READ_WRITE_MODE) != 0;
    }
    Set<?> options = (Set<?>) mode;
    return options != null
        && (options.contains(StandardOpenOption.WRITE)
            || options.contains(StandardOpenOption.APPEND)
            || options.contains(StandardOpenOption.DELETE_ON_CLOSE));
  }

  // Even looking is blocked: `if (file.exists()) file.delete()` is harmless only on the machine
  // where the file is missing, and a ready test later runs unguarded on others.
  private void look(String given) {
    boolean learning = policy.isLearning();
    if (!learning && !policy.comesFromRow(given)) {
      return;
    }
    Path path = RealPaths.absolute(given).normalize();
    for (Path ancestor = path; ancestor != null; ancestor = ancestor.getParent()) {
      if (inSight.contains(ancestor)) {
        return;
      }
    }
    if (learning) {
      policy.learn(effects -> effects.lookedAt, path.toString());
    } else if (!policy.permitted().lookedAt.contains(path.toString())) {
      throw Policy.block("looked at " + path);
    }
  }

  private void change(String given, Action action) {
    Meter.chargeFileChange();
    Path path = RealPaths.of(given, action != Action.REPLACE);
    if (path.startsWith(scratch) && !(action == Action.REPLACE && path.equals(scratch))) {
      return;
    }
    boolean exists = Files.exists(path, LinkOption.NOFOLLOW_LINKS);
    if (action == Action.MAKE_DIR && exists) {
      look(given);
    } else if (!path.toFile().getName().matches("\\.attach_pid\\d+")) {
      // That file is how an agent, such as Mockito's, asks the JVM to let it attach.
      String effect = path.toString().replace(File.separatorChar, '/');
      boolean isNew = !exists || path.toFile().lastModified() >= started;
      policy.decide(
          effects -> effects.written,
          action == Action.MAKE_DIR ? effect + "/" : effect,
          action == Action.REPLACE ? "deleted or replaced" : "wrote",
          isKnown(effect) || isNew && isKnown(EffectLog.pattern(effect)),
          path.startsWith(buildDir));
    }
  }

  /** Whether the unchanged test wrote this path, or made it or a folder above it. */
  private boolean isKnown(String path) {
    Set<String> written = policy.permitted().written;
    String dir = path + "/";
    for (int end = dir.length() - 1; end > 0; end = dir.lastIndexOf('/', end - 1)) {
      if (written.contains(dir.substring(0, end + 1))) {
        return true;
      }
    }
    return written.contains(path);
  }
}
