package dev.proze.runner.elsewhere;

import dev.proze.hook.Machine;
import dev.proze.runner.elsewhere.Askers.Role;
import dev.proze.runner.protocol.Configuration;
import dev.proze.runner.protocol.Readings;
import java.io.File;
import java.net.InetAddress;
import java.time.ZoneId;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Properties;
import java.util.Set;
import java.util.TimeZone;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Pattern;

/** Stands in for the machine and the moment, and notes whether the project reads them. */
public final class Elsewhere implements Machine.StandIn {
  /** Code that draws until it gets something new must come to an end. */
  private static final int EXTREME_DRAWS = 64;

  /** A field that is read in a loop must not cost a stack trace each time. */
  private static final int TRACED_USES = 16;

  private static final Pattern RAISED_BY_JVM =
      Pattern.compile("/ by zero|out of bounds for length|cannot be cast to");

  private static final Pattern NAMED_BY_JDK =
      Pattern.compile("main|(Thread|pool|ForkJoinPool)[-.].*");

  private static final Reading[] READINGS = Reading.values();
  private static Elsewhere installed;

  private final Askers askers;
  private final ZoneId home = ZoneId.systemDefault();

  /** What the build or a test has set is the same on every machine, so only these change. */
  private final Properties machineProperties = (Properties) System.getProperties().clone();

  private final Map<String, String> environment = new HashMap<>(System.getenv());
  private final List<String> variablesOfBuild;

  private volatile Situation situation;
  private volatile Readings readings = Readings.NONE;

  /** Of the fields in {@link Machine#IS_KEPT}, those that may hold the time. */
  private final Set<Integer> keepClock = ConcurrentHashMap.newKeySet();

  private int uses;

  private int draws;

  private Elsewhere(Configuration.Tests tests) {
    askers = new Askers(tests.mainDirs, tests.otherDirs);
    variablesOfBuild = tests.elsewhere;
    tests.lateProperties.forEach(pair -> machineProperties.remove(pair.get(0)));
  }

  public static void install(Configuration.Tests tests) {
    boolean isTurkish = Locale.getDefault().getLanguage().equals("tr");
    Locale.setDefault(Locale.forLanguageTag(isTurkish ? "en-US" : "tr-TR"));
    installed = new Elsewhere(tests);
    enter(0);
    // No class of the stand-in may have to load while another class does.
    installed.answer(0L, new Object[0], Reading.MILLIS.ordinal());
    MachineRewriter.install(installed.askers);
    Machine.replace(installed);
  }

  public static void enter(int number) {
    Machine.replace(null);
    installed.situation = new Situation(number, installed.home);
    TimeZone.setDefault(TimeZone.getTimeZone(installed.situation.zone));
    Machine.replace(installed);
  }

  /** {@code isFirst} for the first trial of a test, which may read for those that follow. */
  public static void beginTrial(boolean isFirst) {
    if (installed != null) {
      installed.readings = isFirst ? Readings.NONE : installed.readings;
      installed.uses = 0;
      installed.draws = 0;
    }
  }

  public static Readings readings() {
    return installed == null ? Readings.NONE : installed.readings;
  }

  @Override
  public Object answer(Object real, Object[] operands, int ordinal) {
    Reading reading = READINGS[ordinal];
    if (reading == Reading.MESSAGE) {
      return isWordedByJdk((Throwable) operands[0], (String) real) ? "worded otherwise" : real;
    }
    if (reading == Reading.TIME_PATTERN) {
      return real == null ? null : Situation.timePattern((String) real);
    }
    if (!tellsOfMachine(reading, real, operands)) {
      return real;
    }
    if (reading == Reading.KEPT) {
      note(
          keepClock.contains(real),
          true,
          ++uses > TRACED_USES ? new StackTraceElement[0] : new Throwable().getStackTrace());
      return real;
    }
    StackTraceElement[] stack = new Throwable().getStackTrace();
    Role asker = askers.of(stack);
    if (asker == Role.LIBRARY) {
      return reading.changesForAll() ? other(reading, real, operands, asker) : real;
    }
    Object other = other(reading, real, operands, asker);
    if (!reading.isOftenPlain() || !Objects.equals(other, real)) {
      note(reading.isClock(), false, stack);
    }
    return other;
  }

  /**
   * These are asked often, and a stack trace is dear. A thread that the project named is its own.
   */
  private static boolean tellsOfMachine(Reading reading, Object real, Object[] operands) {
    switch (reading) {
      case ENTRY:
        return operands[0] == System.getProperties() && real instanceof String;
      case PATH:
        return real != null && ((String) real).indexOf(File.separatorChar, 1) > 0;
      case THREAD:
        return real instanceof Long || NAMED_BY_JDK.matcher((String) real).matches();
      default:
        return true;
    }
  }

  private void note(boolean isClock, boolean wasKept, StackTraceElement[] stack) {
    List<Integer> keepers = askers.keepers(stack);
    keepers.forEach(field -> Machine.IS_KEPT[field] = true);
    if (isClock) {
      keepClock.addAll(keepers);
    }
    readings = readings.with(isClock, wasKept || !keepers.isEmpty());
  }

  private Object other(Reading reading, Object real, Object[] operands, Role asker) {
    switch (reading) {
      case MILLIS:
        return situation.time((Long) real, 1, asker == Role.TEST);
      case NANOS_OF_DATE:
        return (Long) real == -1
            ? real
            : situation.time((Long) real, 1_000_000, asker == Role.TEST);
      case TICKS:
        return situation.ticks((Long) real);
      case DRAW:
        return asker == Role.MAIN ? draw(real, operands) : real;
      case PROPERTY:
        return property((String) operands[0], (String) real, asker);
      case ENTRY:
        return property(String.valueOf(operands[1]), (String) real, asker);
      case PATH:
        return asker == Role.MAIN ? Situation.path((String) real) : real;
      case BYTE_ORDER:
        return asker == Role.MAIN ? Situation.byteOrder(real) : real;
      case THREAD:
        return asker == Role.MAIN ? Situation.thread(real) : real;
      case SEPARATOR:
        return asker == Role.MAIN ? Situation.separator(real) : real;
      case VARIABLE:
        return operands.length == 0 ? variables() : variable((String) operands[0], (String) real);
      case HOST:
        return situation.host((InetAddress) real);
      case CORES:
        return situation.cores((Integer) real);
      case MEMORY:
        return situation.memory((Long) real);
      case JDK_VERSION:
        return situation.jdkVersion(real);
      case SALT:
        return situation.salt(real);
      default:
        return real;
    }
  }

  /** A generator of the test's own is no chance. */
  private Object draw(Object real, Object[] operands) {
    int last = operands.length - 1;
    if (last >= 0 && operands[0].getClass().getClassLoader() != null || ++draws > EXTREME_DRAWS) {
      return real;
    }
    Number bound = last > 0 && operands[last] instanceof Number ? (Number) operands[last] : null;
    return situation.draw(real, last > 1 ? (Number) operands[1] : null, bound);
  }

  private Object property(String name, String real, Role asker) {
    if (real == null || !real.equals(machineProperties.get(name))) {
      return real;
    } else if (name.equals("file.separator") || name.equals("path.separator")) {
      return other(Reading.SEPARATOR, real, null, asker);
    }
    return situation.property(name, real);
  }

  private String variable(String name, String real) {
    boolean isSet = variablesOfBuild.contains(name) || !Objects.equals(real, environment.get(name));
    return isSet ? real : situation.variable(real);
  }

  private Map<String, String> variables() {
    Map<String, String> all = new HashMap<>(System.getenv());
    if (situation.hasEmptyEnvironment()) {
      all.entrySet()
          .removeIf(
              it ->
                  !variablesOfBuild.contains(it.getKey())
                      && it.getValue().equals(environment.get(it.getKey())));
    } else {
      all.put("CI", "true");
    }
    return all;
  }

  /** {@code Objects.requireNonNull} only passes on its caller's words. */
  private boolean isWordedByJdk(Throwable thrown, String message) {
    if (message == null || thrown.getClass().getClassLoader() != null) {
      return false;
    }
    StackTraceElement[] stack = thrown.getStackTrace();
    return RAISED_BY_JVM.matcher(message).find()
        || stack.length > 0
            && thrown.getCause() == null
            && askers.roleOf(stack[0].getClassName()) == Role.JDK
            && !stack[0].getMethodName().startsWith("require");
  }
}
