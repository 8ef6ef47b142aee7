package acme;

import java.util.ArrayList;
import java.util.List;

/** Code under test that misbehaves on demand. */
public class Subject {
  private static boolean poisoned;

  public static String echo(String text) throws Exception {
    if (poisoned || text.equals("throw")) {
      throw new IllegalStateException("no " + text);
    }
    switch (text) {
      case "spin":
        while (true) {}
      case "sleep":
        Thread.sleep(Integer.MAX_VALUE);
        break;
      case "exit":
        System.exit(3);
        break;
      case "hoard":
        for (List<long[]> all = new ArrayList<>(); ; ) all.add(new long[1 << 22]);
      case "poison":
        poisoned = true;
        break;
      default:
        System.out.println(text);
    }
    return text;
  }

  public static int sign(int number) {
    return number < 0 ? -1 : number > 0 ? 1 : 0;
  }

  /** Stands in for a framework's assertion; the last argument is watched. */
  public static void check(String message, boolean holds, Object checked) {
    if (!holds) {
      throw new AssertionError(message);
    }
  }
}
