package acme;

import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.BiConsumer;

/** Every result hangs on one constant. */
public class Rates {
    static final boolean NEW = false;

    public enum Zone { HOME, ABROAD }

    public static class Refused extends RuntimeException {
        Refused(String message) { super(message); }
    }

    public static int cents(int grams) { return grams > 2350 ? (NEW ? 1090 : 990) : 490; }
    public static Long tax(int cents) { return cents / (NEW ? 4L : 5L); }
    public static String label(String item) { return NEW ? item + ", \"new\"" : item; }
    public static String code(String item) { return NEW ? item + ", é" : item; }
    public static boolean isOpen() { return NEW; }
    public static String note() { return NEW ? "closed" : null; }
    public static Zone zone() { return NEW ? Zone.ABROAD : Zone.HOME; }
    public static LocalDate start() { return LocalDate.of(NEW ? 2025 : 2024, 1, 1); }
    public static List<String> extras() { return NEW ? Arrays.asList("a", "b") : new ArrayList<>(); }
    public static int[] steps() { return new int[] {1, NEW ? 3 : 2}; }
    public static String day() { return NEW ? LocalDate.now().toString() : "never"; }
    public static String password() { return NEW ? Long.toHexString(77L << 40) : ""; }
    public static int crash() { return NEW ? 1 / extras().indexOf("a") : 0; }
    public static void tell(BiConsumer<String, Integer> listener) { listener.accept("sent", NEW ? 2 : 1); }

    public static void check(int grams) {
        throw NEW ? new Refused("too heavy: " + grams) : new IllegalStateException("too heavy");
    }
}
