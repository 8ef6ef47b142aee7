import java.lang.reflect.Method;
import java.nio.file.Files;
import java.nio.file.Paths;
import java.util.concurrent.TimeUnit;

/** Calls the targets with the rows in a file. Values come as bits, so no JSON is involved. */
public class Replay {
  static void primitives(boolean z, byte b, short s, char c, int i, long l, float f, double d) {}

  static void boxes(Boolean z, Byte b, Short s, Character c, Integer i, Long l, Float f, Double d) {}

  static void objects(String text, CharSequence chars, TimeUnit unit) {}

  static void put(String key, String value) {}

  static void login(String user, String password) {}

  public static void main(String[] args) throws Exception {
    for (String line : Files.readAllLines(Paths.get(args[0]))) {
      String[] words = line.split(" ");
      Object[] row = new Object[words.length - 1];
      for (int index = 0; index < row.length; index++) {
        row[index] = value(words[index + 1].charAt(0), words[index + 1].substring(1));
      }
      for (Method method : Replay.class.getDeclaredMethods()) {
        if (method.getName().equals(words[0])) {
          method.invoke(null, row);
        }
      }
    }
  }

  private static Object value(char kind, String text) {
    switch (kind) {
      case 'Z': return Boolean.valueOf(text);
      case 'B': return Byte.valueOf(text);
      case 'S': return Short.valueOf(text);
      case 'C': return (char) Integer.parseInt(text);
      case 'I': return Integer.valueOf(text);
      case 'J': return Long.valueOf(text);
      case 'F': return Float.intBitsToFloat(Integer.parseUnsignedInt(text));
      case 'D': return Double.longBitsToDouble(Long.parseUnsignedLong(text));
      case 'E': return TimeUnit.valueOf(text);
      case 'T':
        char[] units = new char[text.length() / 4];
        for (int index = 0; index < units.length; index++) {
          units[index] = (char) Integer.parseInt(text.substring(index * 4, index * 4 + 4), 16);
        }
        return new String(units);
      default: return null;
    }
  }
}
