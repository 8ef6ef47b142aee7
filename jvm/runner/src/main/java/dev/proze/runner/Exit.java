package dev.proze.runner;

import dev.proze.hook.Hook;
import dev.proze.runner.protocol.Reply;
import java.io.File;
import java.lang.reflect.Method;
import java.util.Deque;
import java.util.concurrent.ConcurrentLinkedDeque;
import java.util.stream.Stream;

/** Ends this JVM and every process that it started. */
public final class Exit {
  private static final long SHUTDOWN_HOOK_MILLIS = 30_000;
  private static final Deque<File> TO_DELETE = new ConcurrentLinkedDeque<>();
  private static volatile boolean runsShutdownHooks;

  private Exit() {}

  /** A suite ends as it would in the build, and the capture agent gets to write its last rows. */
  public static void allowShutdownHooks() {
    runsShutdownHooks = true;
  }

  /** Keeps the promise of {@link File#deleteOnExit}, which halting would break. */
  public static void deleteOnHalt(File file) {
    TO_DELETE.push(file);
  }

  /** Tells the engine that this JVM is unfit for more work, and ends it. */
  public static void retire() {
    Channel.send(Reply.retired());
    halt();
  }

  static void engineLeft() {
    if (runsShutdownHooks) {
      Thread exit = new Thread(() -> System.exit(0), "proze-exit");
      exit.start();
      try {
        exit.join(SHUTDOWN_HOOK_MILLIS);
      } catch (InterruptedException haltNow) {
        Thread.currentThread().interrupt();
      }
    }
    halt();
  }

  public static void halt() {
    Hook.exemptThisThread();
    try {
      killDescendants();
      TO_DELETE.forEach(File::delete);
    } finally {
      Runtime.getRuntime().halt(0);
    }
  }

  private static void killDescendants() {
    try {
      Class<?> handle = Class.forName("java.lang.ProcessHandle");
      Object self = handle.getMethod("current").invoke(null);
      Method destroy = handle.getMethod("destroyForcibly");
      for (Object child : ((Stream<?>) handle.getMethod("descendants").invoke(self)).toArray()) {
        destroy.invoke(child);
      }
    } catch (ReflectiveOperationException java8) {
      // The engine kills the process tree, unless it was killed itself.
    }
  }
}
