package dev.proze.runner.guard;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.File;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.UUID;

/** The guard's rule for processes: the same arguments, environment and folder as the test's own. */
final class ProcessGuard {
  private final Policy policy;
  private final String scratch = System.getProperty("java.io.tmpdir");

  ProcessGuard(Policy policy) {
    this.policy = policy;
  }

  void start(String[] command, Map<?, ?> environment, String dir) {
    List<String> parts = new ArrayList<>(Arrays.asList(command));
    parts.add(String.valueOf(dir));
    if (environment != null) {
      new TreeMap<Object, Object>(environment)
          .forEach(
              (name, value) -> {
                if (!value.equals(System.getenv(name.toString()))) {
                  parts.add(name + "=" + value);
                }
              });
    }
    // Each JVM has its own scratch space, with random names in it.
    parts.replaceAll(part -> part.contains(scratch) ? EffectLog.pattern(part) : part);
    // The rest may hold a secret, and effects are cached on disk.
    UUID digest = UUID.nameUUIDFromBytes(String.join("\0", parts).getBytes(UTF_8));
    String effect = new File(parts.get(0)).getName() + " (" + digest + ")";
    boolean known = policy.permitted().commands.contains(effect);
    if (!known && Arrays.stream(command).anyMatch(policy::comesFromRow)) {
      throw Policy.block("started " + effect);
    }
    policy.decide(effects -> effects.commands, effect, "started", known, false);
  }
}
