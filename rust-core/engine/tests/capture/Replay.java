import java.lang.reflect.Constructor;
import java.lang.reflect.Method;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Paths;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.TimeUnit;

/** Calls the targets with the rows in a file. Values come as bits, so no JSON is involved. */
public class Replay {
  static void primitives(boolean z, byte b, short s, char c, int i, long l, float f, double d) {}

  static void boxes(Boolean z, Byte b, Short s, Character c, Integer i, Long l, Float f, Double d) {}

  static void objects(String text, CharSequence chars, TimeUnit unit) {}

  static void put(String key, String value) {}

  static void login(String user, String password) {}

  /** Its accessor fails, since the agent must not call it. */
  record Line(String item, Optional<byte[]> data, Map<Integer, char[]> codes, Long pin) {
    @Override
    public String item() {
      Runtime.getRuntime().halt(3);
      return item;
    }
  }

  record Order(List<Line> lines, Map<String, List<String>> headers, List<String> userPasswords) {}

  static void order(Order order) {}

  public static void main(String[] args) throws Exception {
    for (String line : Files.readAllLines(Paths.get(args[0]))) {
      Iterator<String> words = List.of(line.split(" +")).iterator();
      String name = words.next();
      for (Method method : Replay.class.getDeclaredMethods()) {
        if (method.getName().equals(name)) {
          method.invoke(null, values(method.getParameterCount(), words).toArray());
        }
      }
    }
  }

  private static List<Object> values(int count, Iterator<String> words) throws Exception {
    List<Object> values = new ArrayList<>();
    while (values.size() < count) {
      String word = words.next();
      values.add(value(word.charAt(0), word.substring(1), words));
    }
    return values;
  }

  private static Object value(char kind, String text, Iterator<String> words) throws Exception {
    switch (kind) {
      case 'H':
        return ((String) value('T', text, words)).toCharArray();
      case 'Y':
        return ((String) value('T', text, words)).getBytes(StandardCharsets.ISO_8859_1);
      case 'L':
        return values(Integer.parseInt(text), words);
      case 'O':
        return values(Integer.parseInt(text), words).stream().findFirst();
      case 'M':
        Map<Object, Object> map = new LinkedHashMap<>();
        for (Iterator<Object> parts = values(2 * Integer.parseInt(text), words).iterator(); parts.hasNext(); ) {
          map.put(parts.next(), parts.next());
        }
        return map;
      case 'R':
        Constructor<?> canonical = Class.forName(text).getDeclaredConstructors()[0];
        return canonical.newInstance(values(canonical.getParameterCount(), words).toArray());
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
