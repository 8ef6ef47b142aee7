package acme;

import java.time.LocalDate;
import java.util.List;
import java.util.Map;

public class Shelf {
    public static int cents(int grams) {
        return grams > 2350 ? 990 : 490;
    }

    public static boolean stock(List<String> items, LocalDate bestBefore, byte[] code) {
        return !items.isEmpty();
    }

    public static int count(Map<String, Integer> jars) {
        return jars.size();
    }
}
