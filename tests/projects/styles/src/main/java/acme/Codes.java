package acme;

import java.util.concurrent.TimeUnit;

public class Codes {
    public enum Style { PLAIN, DASHED }

    public static boolean isValid(String code) {
        return code != null && code.matches("[A-Z]{2}-\\d+");
    }

    public static int numberOf(String code) {
        if (!isValid(code)) {
            throw new IllegalArgumentException("not a code");
        }
        return Integer.parseInt(code.substring(3));
    }

    public static String width(int number) {
        return number < 100 ? "narrow" : "wide";
    }

    public static String width(long number) {
        return number < 1000 ? "narrow" : "wide";
    }

    public static boolean fits(CharSequence text, Integer limit, Style style, TimeUnit unit) {
        return limit == null || text.length() <= limit;
    }
}
