package dev.proze.hook;

import java.lang.reflect.AccessibleObject;
import java.util.function.ObjIntConsumer;

/** Lies on the boot class path, where the JDK's own classes can call it. */
public final class Hook {
  /** Whether a new {@code AssertionError} goes without a stack trace. */
  public static volatile boolean quietsAssertions;

  private static final ThreadLocal<Object> BUSY = new ThreadLocal<>();
  private static volatile ObjIntConsumer<Object[]> listener;

  private Hook() {}

  public static void listen(ObjIntConsumer<Object[]> newListener) {
    listener = newListener;
  }

  /** Called on entry to a guarded method. What the listener itself does is not reported. */
  public static void before(Object[] subjects, int action) {
    ObjIntConsumer<Object[]> current = listener;
    if (current == null || BUSY.get() != null) {
      return;
    }
    try {
      BUSY.set(BUSY);
      current.accept(subjects, action);
    } finally {
      BUSY.set(null);
    }
  }

  /** For the thread that ends the JVM. All others stay guarded to the last. */
  public static void exemptThisThread() {
    BUSY.set(BUSY);
  }

  /** JDK packages are opened to this class's module, and so stay closed to the tests. */
  public static void makeAccessible(AccessibleObject member) {
    member.setAccessible(true);
  }
}
