package dev.proze.runner.mutation;

import dev.proze.runner.Agent;
import dev.proze.runner.Channel;
import dev.proze.runner.guard.Guard;
import dev.proze.runner.protocol.Job;
import dev.proze.runner.protocol.Reply;
import java.io.File;
import java.io.IOException;
import java.lang.instrument.ClassDefinition;
import java.lang.instrument.ClassFileTransformer;
import java.lang.instrument.UnmodifiableClassException;
import java.nio.file.Files;
import java.security.ProtectionDomain;
import java.util.List;

/** Keeps at most one mutant in the place of its class, whether that is loaded yet or not. */
public final class Swap implements ClassFileTransformer {
  private static volatile Job.Swap active;

  private final List<File> mainDirs;

  private Swap(List<File> mainDirs) {
    this.mainDirs = mainDirs;
  }

  public static Swap install(List<File> mainDirs) {
    Swap swap = new Swap(mainDirs);
    Agent.instrumentation().addTransformer(swap);
    return swap;
  }

  public static boolean isActive() {
    return active != null;
  }

  public void run(Job.Swap job) throws IOException {
    Guard.suspectAll();
    Guard.setMutated(job.className != null);
    Job.Swap earlier = active;
    active = job.className == null ? null : job;
    try {
      if (earlier != null && !earlier.className.equals(job.className)) {
        redefine(earlier.className, realBytes(earlier.className));
      }
      if (job.className != null) {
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
      if (loaded.getName().equals(name)) {
        Agent.instrumentation().redefineClasses(new ClassDefinition(loaded, bytes));
      }
    }
  }

  private byte[] realBytes(String name) throws IOException, ClassNotFoundException {
    for (File dir : mainDirs) {
      File file = new File(dir, name.replace('.', '/') + ".class");
      if (file.isFile()) {
        return Files.readAllBytes(file.toPath());
      }
    }
    throw new ClassNotFoundException(name);
  }

  @Override
  public byte[] transform(
      ClassLoader loader, String name, Class<?> redefined, ProtectionDomain domain, byte[] bytes) {
    Job.Swap mutant = active;
    boolean isIt = mutant != null && mutant.className.replace('.', '/').equals(name);
    return isIt && redefined == null ? mutant.bytes.clone() : null;
  }
}
