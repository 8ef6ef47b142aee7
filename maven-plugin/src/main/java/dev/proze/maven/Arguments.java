package dev.proze.maven;

import dev.proze.bridge.ProzeException;
import java.util.ArrayList;
import java.util.List;

/** Command lines as Surefire reads them: quotes group, and a backslash is an ordinary character. */
final class Arguments {
  private Arguments() {}

  static List<String> split(String line) throws ProzeException {
    List<String> arguments = new ArrayList<>();
    StringBuilder argument = new StringBuilder();
    char quote = 0;
    for (char c : (line + " ").toCharArray()) {
      if (quote == 0 && Character.isWhitespace(c)) {
        if (argument.length() > 0) {
          arguments.add(argument.toString());
        }
        argument.setLength(0);
      } else if (quote == 0 && (c == '"' || c == '\'')) {
        quote = c;
      } else if (c == quote) {
        quote = 0;
      } else {
        argument.append(c);
      }
    }
    if (quote != 0) {
      throw new ProzeException("Surefire's argLine has an open " + quote + ". Close it");
    }
    return arguments;
  }

  static String quote(String argument) {
    if (argument.matches("[^\\s'\"]+")) {
      return argument;
    }
    return '"' + argument.replace("\"", "\"'\"'\"") + '"';
  }
}
