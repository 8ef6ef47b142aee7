package dev.proze.runner.watch;

import java.lang.management.ClassLoadingMXBean;
import java.lang.management.ManagementFactory;
import java.lang.management.ThreadInfo;
import java.lang.management.ThreadMXBean;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.locks.LockSupport;

/** Looks at the tests' threads. Loading it is slow, so quick trials never do. */
final class Threads {
  private static final ThreadMXBean BEAN = ManagementFactory.getThreadMXBean();
  private static final ClassLoadingMXBean CLASSES = ManagementFactory.getClassLoadingMXBean();
  private static final int SPIN_CHECKS = 20;
  private static final long SPIN_CHECK_NANOS = 5_000_000;

  private Threads() {}

  static long loadedClasses() {
    return CLASSES.getTotalLoadedClassCount();
  }

  /** The CPU time of each other thread that runs Java code now, and so waits for nothing. */
  @SuppressWarnings("deprecation") // Thread.getId has no replacement in Java 8.
  static Map<Thread, Long> working() {
    ThreadGroup group = Thread.currentThread().getThreadGroup();
    Thread[] threads = new Thread[group.activeCount() + 16];
    Map<Thread, Long> working = new HashMap<>();
    for (int i = group.enumerate(threads) - 1; i >= 0; i--) {
      Thread thread = threads[i];
      if (thread.getState() == Thread.State.RUNNABLE
          && thread != Thread.currentThread()
          && !thread.getName().startsWith("proze-")) {
        ThreadInfo info = BEAN.getThreadInfo(thread.getId());
        if (info != null && !info.isInNative()) {
          long cpu = BEAN.isThreadCpuTimeEnabled() ? BEAN.getThreadCpuTime(thread.getId()) : -1;
          working.put(thread, cpu < 0 ? System.nanoTime() : cpu);
        }
      }
    }
    return working;
  }

  /** Throws into a running thread, and says whether the JDK still allows that (up to 19). */
  static boolean stop(Thread thread) {
    try {
      Thread.class.getMethod("stop").invoke(thread);
      return true;
    } catch (ReflectiveOperationException unsupported) {
      return false;
    }
  }

  /** A framework's own timeout abandons its thread, which may go on for ever. */
  static boolean stopSpinning() {
    List<Thread> spinning = stillWorking(new ArrayList<>(working().keySet()));
    for (Thread thread : spinning) {
      if (!stop(thread)) {
        return false;
      }
    }
    return stillWorking(spinning).isEmpty();
  }

  private static List<Thread> stillWorking(List<Thread> suspects) {
    for (int check = 0; check < SPIN_CHECKS; check++) {
      if (suspects.isEmpty()) {
        return Collections.emptyList();
      }
      LockSupport.parkNanos(SPIN_CHECK_NANOS);
      suspects.retainAll(working().keySet());
    }
    return suspects;
  }
}
