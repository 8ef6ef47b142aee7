package dev.proze.probe;

import dev.proze.runner.trial.Trial;

/**
 * What a probe calls. The first argument names the test; while another test or none is under trial,
 * each call does what the unprobed code would.
 */
public final class Probe {
  private static final ThreadLocal<Object> RECEIVER = new ThreadLocal<>();

  private Probe() {}

  public static boolean at(int test, int slot, boolean value) {
    return (Boolean) substitute(test, slot, value);
  }

  public static byte at(int test, int slot, byte value) {
    return number(test, slot, value).byteValue();
  }

  public static short at(int test, int slot, short value) {
    return number(test, slot, value).shortValue();
  }

  public static char at(int test, int slot, char value) {
    return (char) number(test, slot, value).intValue();
  }

  public static int at(int test, int slot, int value) {
    return number(test, slot, value).intValue();
  }

  public static long at(int test, int slot, long value) {
    return number(test, slot, value).longValue();
  }

  public static float at(int test, int slot, float value) {
    return number(test, slot, value).floatValue();
  }

  public static double at(int test, int slot, double value) {
    return number(test, slot, value).doubleValue();
  }

  public static String at(int test, int slot, String value) {
    return (String) substitute(test, slot, value);
  }

  /** The column that the trial binds to this slot, or else the value itself. */
  @SuppressWarnings("unchecked")
  public static <T> T at(int test, int slot, T value) {
    return (T) substitute(test, slot, value);
  }

  /** For a varargs parameter, whether the test gives it an array or its elements. */
  @SafeVarargs
  @SuppressWarnings({"unchecked", "varargs"})
  public static <T> T[] objects(int test, int slot, T... values) {
    return (T[]) substitute(test, slot, values);
  }

  public static boolean[] booleans(int test, int slot, boolean... values) {
    return (boolean[]) substitute(test, slot, values);
  }

  public static byte[] bytes(int test, int slot, byte... values) {
    return (byte[]) substitute(test, slot, values);
  }

  public static short[] shorts(int test, int slot, short... values) {
    return (short[]) substitute(test, slot, values);
  }

  public static char[] chars(int test, int slot, char... values) {
    return (char[]) substitute(test, slot, values);
  }

  public static int[] ints(int test, int slot, int... values) {
    return (int[]) substitute(test, slot, values);
  }

  public static long[] longs(int test, int slot, long... values) {
    return (long[]) substitute(test, slot, values);
  }

  public static float[] floats(int test, int slot, float... values) {
    return (float[]) substitute(test, slot, values);
  }

  public static double[] doubles(int test, int slot, double... values) {
    return (double[]) substitute(test, slot, values);
  }

  public static boolean see(int test, int subject, boolean value) {
    show(test, subject, value);
    return value;
  }

  public static byte see(int test, int subject, byte value) {
    show(test, subject, value);
    return value;
  }

  public static short see(int test, int subject, short value) {
    show(test, subject, value);
    return value;
  }

  public static char see(int test, int subject, char value) {
    show(test, subject, value);
    return value;
  }

  public static int see(int test, int subject, int value) {
    show(test, subject, value);
    return value;
  }

  public static long see(int test, int subject, long value) {
    show(test, subject, value);
    return value;
  }

  public static float see(int test, int subject, float value) {
    show(test, subject, value);
    return value;
  }

  public static double see(int test, int subject, double value) {
    show(test, subject, value);
    return value;
  }

  /** Lets the trial observe a value on its way. */
  public static <T> T see(int test, int subject, T value) {
    show(test, subject, value);
    return value;
  }

  /** Whether an assertion is to run. If so, it counts as held until {@link #fail} is called. */
  public static boolean on(int test, int assertion) {
    Trial trial = Trial.of(test);
    return trial == null || trial.enter(assertion);
  }

  /** Takes what an assertion threw, and swallows it unless the trial has to end. */
  public static void fail(int test, int assertion, Throwable thrown) {
    Trial trial = Trial.of(test);
    if (trial == null) {
      Probe.<RuntimeException>rethrow(thrown);
    } else {
      trial.caught(assertion, thrown);
    }
  }

  /** Starts an assertion that cannot be wrapped in a {@code try}. */
  public static void open(int test, int assertion) {
    Trial trial = Trial.of(test);
    if (trial != null) {
      trial.open(assertion);
    }
  }

  public static void close(int test, int assertion) {
    Trial trial = Trial.of(test);
    if (trial != null) {
      trial.close(assertion);
    }
  }

  /** Says that the exception which an assertion expects never came. */
  public static void unmet(int test, int assertion) {
    Trial trial = Trial.of(test);
    if (trial != null) {
      trial.unmet(assertion);
    }
  }

  /** Whether a plain statement is to run. */
  public static boolean run(int test, int step) {
    Trial trial = Trial.of(test);
    return trial == null || trial.runs(step);
  }

  /** Whether a call in a chain is left out. Either way, {@link #receiver} must follow at once. */
  public static boolean skips(int test, int step, Object receiver) {
    RECEIVER.set(receiver);
    Trial trial = Trial.of(test);
    return trial != null && trial.leavesOut(step);
  }

  @SuppressWarnings("unchecked")
  public static <T> T receiver() {
    T receiver = (T) RECEIVER.get();
    RECEIVER.remove();
    return receiver;
  }

  /** Shows the trial an exception that the test has caught. */
  public static <T extends Throwable> T caught(int test, T thrown) {
    Trial trial = Trial.of(test);
    if (trial != null) {
      trial.expect(thrown);
    }
    return thrown;
  }

  private static void show(int test, int subject, Object value) {
    Trial trial = Trial.of(test);
    if (trial != null) {
      trial.see(subject, value);
    }
  }

  private static Object substitute(int test, int slot, Object value) {
    Trial trial = Trial.of(test);
    return trial == null ? value : trial.at(slot, value);
  }

  private static Number number(int test, int slot, Object value) {
    Object result = substitute(test, slot, value);
    return result instanceof Character ? Integer.valueOf((Character) result) : (Number) result;
  }

  @SuppressWarnings("unchecked")
  private static <E extends Throwable> void rethrow(Throwable thrown) throws E {
    throw (E) thrown;
  }
}
