package dev.proze.runner.elsewhere;

import java.io.File;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.nio.ByteOrder;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.Year;
import java.time.YearMonth;
import java.time.ZoneId;
import java.time.ZonedDateTime;
import java.util.regex.Pattern;

/** One of a series of machines and moments. Together they take each reading to its extremes. */
final class Situation {
  private static final int WEEK = 7;
  private static final int FIRST_WITH_CLOCKS_APART = 20;
  private static final long LEAD_MILLIS = 400L * 24 * 60 * 60 * 1000;
  private static final long TICK_MILLIS = 10;
  private static final int LEAP_YEAR_AHEAD = 2088;

  private static final Pattern PLACE =
      Pattern.compile("user\\.(home|dir)|java\\.(home|io\\.tmpdir)");
  private static final Pattern LABEL =
      Pattern.compile("user\\.name|os\\.version|java\\.(vm\\.|runtime\\.)?(vendor|name).*");
  private static final Pattern VERSION = Pattern.compile("java\\.(vm\\.|runtime\\.)?version");

  final ZoneId zone;

  /** From the real clock to this one. */
  private final long shiftMillis;

  private final int number;

  Situation(int number, ZoneId home) {
    this.number = number;
    ZonedDateTime now = ZonedDateTime.now(home);
    String far = now.getOffset().getTotalSeconds() > 0 ? "Pacific/Marquesas" : "Pacific/Chatham";
    zone = ZoneId.of(pick(far, "Pacific/Pago_Pago", "Pacific/Kiritimati", "Europe/London", "UTC"));
    // A test that reads the clock twice must not meet midnight in between.
    String time = pick("07:17", "00:00", "23:30", "12:00", "03:45", "17:59", "20:30", "10:05");
    ZonedDateTime then = date(now.toLocalDate()).atTime(LocalTime.parse(time)).atZone(zone);
    shiftMillis = then.toInstant().toEpochMilli() - now.toInstant().toEpochMilli();
  }

  /** Every other clock ticks slowly, so that two readings in a row are the same. */
  long time(long real, long unitsPerMilli, boolean isForTest) {
    long time = real + shiftMillis(isForTest) * unitsPerMilli;
    return time - Math.floorMod(time, pick(1L, TICK_MILLIS * unitsPerMilli));
  }

  /** In the last situations the tests' clock runs ahead of the code's, and then behind it. */
  private long shiftMillis(boolean isForTest) {
    boolean isApart = isForTest && number >= FIRST_WITH_CLOCKS_APART;
    return shiftMillis + (isApart ? pick(LEAD_MILLIS, -LEAD_MILLIS) : 0);
  }

  /** Another year, month and weekday; each day of the next week; then an end of each month. */
  private LocalDate date(LocalDate today) {
    if (number <= WEEK) {
      return today.plusDays(number == 0 ? 405 : number + 1);
    }
    int month = (number - WEEK - 1) % 12 + 1;
    YearMonth other =
        Year.of(month == 2 ? LEAP_YEAR_AHEAD : today.getYear() + month).atMonth(month);
    return month % 2 == 0 ? other.atEndOfMonth() : other.atDay(1);
  }

  String property(String name, String real) {
    if (name.equals("os.name")) {
      return pickOther(real, "Windows 11", "Mac OS X", "Linux");
    } else if (name.equals("os.arch")) {
      return pickOther(real, "aarch64", "amd64", "x86");
    } else if (name.equals("java.specification.version")) {
      return pickOther(real, "1.8", "99", "11");
    } else if (name.equals("java.class.version")) {
      return pickOther(real, "52.0", "143.0", "55.0");
    } else if (VERSION.matcher(name).matches()) {
      return pickOther(real, "1.8.0_402", "99.0.1", "11.0.22");
    } else if (PLACE.matcher(name).matches()) {
      return new File(real, ".") + (real.endsWith(File.separator) ? File.separator : "");
    }
    return LABEL.matcher(name).matches() ? pickOther(real, "somebody.else", "root", "X") : real;
  }

  static Object separator(Object real) {
    char other = "\\/;:".charAt("/\\:;".indexOf(real.toString().charAt(0)) & 3);
    return real instanceof String ? String.valueOf(other) : (Object) other;
  }

  /** Spelled otherwise, and still the same file. */
  static String path(String real) {
    return real.charAt(0)
        + real.substring(1).replace(File.separator, File.separator + File.separator);
  }

  static String timePattern(String real) {
    return real.contains(" a") ? real.replace(" a", "\u202fa") : real.replace("\u202fa", " a");
  }

  static ByteOrder byteOrder(Object real) {
    return real == ByteOrder.BIG_ENDIAN ? ByteOrder.LITTLE_ENDIAN : ByteOrder.BIG_ENDIAN;
  }

  /** Takes its name or its id. */
  static Object thread(Object real) {
    return real instanceof Long ? (Object) ((Long) real + 1000) : "elsewhere-" + real;
  }

  String variable(String real) {
    return pick(real == null ? "true" : null, "1", "elsewhere", "", null, "true");
  }

  boolean hasEmptyEnvironment() {
    return pick(true, false);
  }

  int cores(int real) {
    return pickOther(real, 1, 64, 3, 8);
  }

  long memory(long real) {
    return pick(real / 64, real > Long.MAX_VALUE / 64 ? real : real * 64);
  }

  long ticks(long real) {
    return real + pick(Long.MIN_VALUE / 2, Long.MAX_VALUE / 2);
  }

  /** Constant for as long as the situation lasts, since an iterator reads it at each step. */
  Object salt(Object real) {
    return real instanceof Boolean
        ? pick(true, false)
        : (Object) (number * 0x9e3779b9L & 0xffffffffL);
  }

  InetAddress host(InetAddress real) {
    try {
      return InetAddress.getByAddress(pick("elsewhere.invalid", "X"), real.getAddress());
    } catch (UnknownHostException addressHasAValidLength) {
      return real;
    }
  }

  Object jdkVersion(Object real) {
    try {
      return real.getClass().getMethod("parse", String.class).invoke(null, pick("99", "9"));
    } catch (ReflectiveOperationException noSuchJdk) {
      return real;
    }
  }

  /** The greatest number that the call can give, the least, or the one that it gave. */
  Object draw(Object real, Number origin, Number bound) {
    Boolean isHigh = pick(true, false, null);
    if (isHigh == null || real == null) {
      return real;
    } else if (real instanceof Boolean) {
      return isHigh;
    } else if (real instanceof Integer || real instanceof Long) {
      long most = real instanceof Integer ? Integer.MAX_VALUE : Long.MAX_VALUE;
      long low = origin != null ? origin.longValue() : bound != null ? 0 : -most;
      long drawn = isHigh ? bound != null ? bound.longValue() - 1 : most : low;
      return real instanceof Integer ? (Object) (int) drawn : (Object) drawn;
    }
    double low = origin == null ? 0 : origin.doubleValue();
    double high = bound == null ? 1 : bound.doubleValue();
    return real instanceof Float
        ? (Object) (isHigh ? Math.nextDown((float) high) : (float) low)
        : (Object) (isHigh ? Math.nextDown(high) : low);
  }

  @SafeVarargs
  private final <T> T pick(T... values) {
    return values[number % values.length];
  }

  @SafeVarargs
  private final <T> T pickOther(T real, T... values) {
    T picked = values[number % values.length];
    return picked.equals(real) ? values[(number + 1) % values.length] : picked;
  }
}
