package dev.proze.agent.config;

import java.io.File;
import java.io.UnsupportedEncodingException;
import java.net.URLDecoder;
import java.net.URLEncoder;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** The text after {@code proze-agent.jar=}. A bad option is an IllegalArgumentException. */
public final class Options {
  public static final String EXAMPLE = "targets=targets.json,out=DIR";
  private static final List<String> NUMBERS =
      Arrays.asList("seconds", "rows", "length", "disk", "memory");

  public final File targets;
  public final File out;
  public final boolean isTest;

  /** Zero means no end. */
  public final int seconds;

  private final Map<String, String> given;

  private Options(Map<String, String> given) {
    this.given = given;
    targets = path("targets");
    out = path("out");
    String origin = given.getOrDefault("origin", "field");
    isTest = origin.equals("test");
    if (!isTest && !origin.equals("field")) {
      throw refusal("origin", "field or test");
    }
    for (String name : NUMBERS) {
      number(name, 0);
    }
    seconds = number("seconds", 0);
  }

  public static Options parse(String arguments) {
    Map<String, String> given = new LinkedHashMap<>();
    for (String option : (arguments == null ? "" : arguments).split(",")) {
      int equals = option.indexOf('=');
      String name = (equals < 0 ? option : option.substring(0, equals)).trim();
      if (NUMBERS.contains(name) || Arrays.asList("targets", "out", "origin").contains(name)) {
        given.put(name, equals < 0 ? "" : decode(option.substring(equals + 1).trim()));
      } else if (!option.trim().isEmpty()) {
        throw new IllegalArgumentException(
            "there is no option '"
                + name
                + "'. Use targets, out, origin, "
                + String.join(", ", NUMBERS)
                + ", and write a comma in a path as %2C");
      }
    }
    return new Options(given);
  }

  /** The option of this name, or else the default that the target list carries. */
  public int limit(String name, TargetList list) {
    return number(name, list.limit(name));
  }

  /** The same options for a JVM with another working directory. */
  public String withAbsolutePaths() {
    StringBuilder text = new StringBuilder();
    for (Map.Entry<String, String> option : given.entrySet()) {
      String name = option.getKey();
      boolean isPath = name.equals("targets") || name.equals("out");
      text.append(name).append('=');
      text.append(isPath ? encode(path(name).getPath()) : option.getValue()).append(',');
    }
    return text.toString();
  }

  private File path(String name) {
    if (given.getOrDefault(name, "").isEmpty()) {
      throw new IllegalArgumentException("the option '" + name + "' is missing. Use " + EXAMPLE);
    }
    return new File(given.get(name)).getAbsoluteFile();
  }

  private int number(String name, int otherwise) {
    if (!given.containsKey(name)) {
      return otherwise;
    }
    try {
      int number = Integer.parseInt(given.get(name));
      if (number > 0) {
        return number;
      }
    } catch (NumberFormatException notANumber) {
      // Refused below.
    }
    throw refusal(name, "a whole number from 1");
  }

  private IllegalArgumentException refusal(String name, String allowed) {
    return new IllegalArgumentException(
        "the option '" + name + "' cannot be '" + given.get(name) + "'. Use " + allowed);
  }

  /** A value whose percent signs are no escapes is taken as typed. */
  private static String decode(String value) {
    try {
      return URLDecoder.decode(value.replace("+", "%2B"), "UTF-8");
    } catch (IllegalArgumentException | UnsupportedEncodingException notEscaped) {
      return value;
    }
  }

  private static String encode(String value) {
    try {
      return URLEncoder.encode(value, "UTF-8").replace("+", "%20").replace("%2F", "/");
    } catch (UnsupportedEncodingException impossible) {
      throw new IllegalStateException(impossible);
    }
  }
}
