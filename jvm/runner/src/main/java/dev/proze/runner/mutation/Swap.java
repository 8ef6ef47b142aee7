package dev.proze.runner.mutation;

import dev.proze.hook.Switch;
import dev.proze.runner.Agent;
import dev.proze.runner.Channel;
import dev.proze.runner.guard.Guard;
import dev.proze.runner.load.ClassFiles;
import dev.proze.runner.load.Isolation;
import dev.proze.runner.protocol.Job;
import dev.proze.runner.protocol.Reply;
import java.io.File;
import java.io.IOException;
import java.lang.instrument.ClassDefinition;
import java.lang.instrument.ClassFileTransformer;
import java.lang.instrument.UnmodifiableClassException;
import java.security.ProtectionDomain;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/**
 * Keeps at most one mutant at work, whether its class is loaded yet or not. A class with mutants
 * behind the switch stays in place, since it acts as the real one while they are off.
 */
public final class Swap implements ClassFileTransformer {
  /** By internal name. */
  private static final Map<String, byte[]> REPLACEMENTS = new ConcurrentHashMap<>();

  private static volatile Job.Swap active;

  private final List<File> mainDirs;

  private Swap(List<File> mainDirs) {
    this.mainDirs = mainDirs;
  }

  public static Swap install(List<File> mainDirs) {
    REPLACEMENTS.clear();
    Swap swap = new Swap(mainDirs);
    Agent.addTransformer(swap);
    return swap;
  }

  public static boolean isActive() {
    return active != null;
  }

  /** A mutant that is not behind the switch stays at work. */
  public static void withoutMutant(Runnable work) {
    int number = Switch.mutant;
    Switch.mutant = Switch.REAL_CODE;
    Guard.setMutated(isActive() && !active.isSwitched);
    try {
      work.run();
    } finally {
      Switch.mutant = number;
      Guard.setMutated(isActive());
    }
  }

  public void run(Job.Swap job) throws IOException {
    Guard.suspectAll();
    Guard.setMutated(job.className != null);
    Job.Swap earlier = active;
    active = job.className == null ? null : job;
    Switch.mutant = job.number;
    try {
      if (earlier != null && !earlier.isSwitched) {
        String name = earlier.className.replace('.', '/');
        REPLACEMENTS.remove(name);
        redefine(earlier.className, ClassFiles.read(mainDirs, name));
      }
      if (job.bytes != null) {
        REPLACEMENTS.put(job.className.replace('.', '/'), job.bytes);
        redefine(job.className, job.bytes);
      }
    } catch (ClassNotFoundException
        | UnmodifiableClassException
        | UnsupportedOperationException
        | LinkageError refused) {
      Channel.queue(Reply.aborted(refused.getClass().getName()));
    }
  }

  private static void redefine(String name, byte[] bytes)
      throws ClassNotFoundException, UnmodifiableClassException {
    for (Class<?> loaded : Agent.instrumentation().getAllLoadedClasses()) {
      if (loaded.getName().equals(name) && !Isolation.isAbandoned(loaded)) {
        Agent.instrumentation().redefineClasses(new ClassDefinition(loaded, bytes));
      }
    }
  }

  @Override
  public byte[] transform(
      ClassLoader loader, String name, Class<?> redefined, ProtectionDomain domain, byte[] bytes) {
    byte[] replacement = name == null || redefined != null ? null : REPLACEMENTS.get(name);
    return replacement == null ? null : replacement.clone();
  }
}
