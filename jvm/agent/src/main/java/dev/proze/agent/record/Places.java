package dev.proze.agent.record;

/** Says where a new row came from. Only a row that is written pays for the stack trace. */
final class Places {
  private static final int CALLERS = 3;
  private static final String[] FRAMEWORKS = {"org.junit.", "junit.", "org.testng."};
  private static final String[] REFLECTION = {
    "java.lang.reflect.", "java.lang.invoke.", "jdk.internal.reflect.", "sun.reflect."
  };

  private Places() {}

  static String current(boolean isTest) {
    StackTraceElement[] stack = new Throwable().getStackTrace();
    int hook = 0;
    while (hook < stack.length && !stack[hook].getClassName().equals("java.lang.ProzeHook")) {
      hook++;
    }
    int firstCaller = hook + 2;
    String test = isTest ? testIn(stack, firstCaller) : null;
    if (test != null) {
      return test;
    }
    StringBuilder place = new StringBuilder();
    for (int index = firstCaller; index < Math.min(stack.length, firstCaller + CALLERS); index++) {
      place.append(index > firstCaller ? " < " : "").append(nameOf(stack[index]));
      if (stack[index].getLineNumber() > 0) {
        place.append(':').append(stack[index].getLineNumber());
      }
    }
    return place.toString();
  }

  /** The innermost method that a test framework called through reflection. */
  private static String testIn(StackTraceElement[] stack, int first) {
    int candidate = first;
    for (int index = first + 1; index < stack.length; index++) {
      if (index > candidate + 1 && isIn(FRAMEWORKS, stack[index])) {
        return nameOf(stack[candidate]);
      } else if (!isIn(REFLECTION, stack[index])) {
        candidate = index;
      }
    }
    return null;
  }

  private static boolean isIn(String[] packages, StackTraceElement frame) {
    for (String prefix : packages) {
      if (frame.getClassName().startsWith(prefix)) {
        return true;
      }
    }
    return false;
  }

  private static String nameOf(StackTraceElement frame) {
    return frame.getClassName() + "#" + frame.getMethodName();
  }
}
