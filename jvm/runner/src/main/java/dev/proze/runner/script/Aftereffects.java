package dev.proze.runner.script;

import static dev.proze.runner.script.Library.call;
import static dev.proze.runner.script.Library.callStatic;

import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Locale;

/** Reads what a compiled test has left: the calls of a mock, and the parts of a response. */
public final class Aftereffects {
  /** Stands for what is not there, or not one value. No literal spells it. */
  private static final Object UNKNOWN = new Object();

  private Aftereffects() {}

  /** {@code expected} if any call passed that, and else what all of them passed. */
  public static Object argument(Object mock, String method, int position, Object expected) {
    List<Object> passed = new ArrayList<>();
    try {
      Object details = callStatic(Mock.MOCKITO, "mockingDetails", mock);
      for (Object invocation : (Collection<?>) call(details, "getInvocations")) {
        Object[] arguments = (Object[]) call(invocation, "getArguments");
        boolean isIt = call(call(invocation, "getMethod"), "getName").equals(method);
        if (isIt && position < arguments.length && !passed.contains(arguments[position])) {
          passed.add(arguments[position]);
        }
      }
    } catch (ReflectiveOperationException noMock) {
      return UNKNOWN;
    }
    return passed.contains(expected) ? expected : passed.size() == 1 ? passed.get(0) : UNKNOWN;
  }

  public static Object response(Object sent) {
    try {
      return Response.of(sent);
    } catch (ReflectiveOperationException unread) {
      throw new IllegalStateException(unread);
    }
  }

  /** {@code path} has the key of the part, and then the names of properties. */
  public static Object part(Object response, String[] path) {
    Object value = ((Response) response).parts.getOrDefault(path[0], UNKNOWN);
    try {
      for (int at = 1; at < path.length; at++) {
        String name = path[at].substring(0, 1).toUpperCase(Locale.ROOT) + path[at].substring(1);
        value = Library.callFirst(value, "get" + name, "is" + name, path[at]);
      }
      return value;
    } catch (ReflectiveOperationException | NullPointerException absent) {
      return UNKNOWN;
    }
  }
}
