package acme;

import java.math.BigDecimal;
import java.time.LocalDate;
import java.util.*;

public final class Copies {
    public static Map<String, Integer> counts(Map<String, Integer> counts) { return new HashMap<>(counts); }
    public static Map<String, List<Long>> groups(Map<String, List<Long>> groups) { return new HashMap<>(groups); }
    public static Set<String> tags(Set<String> tags) { return new HashSet<>(tags); }
    public static List<int[]> grid(List<int[]> grid) { return new ArrayList<>(grid); }
    public static byte[] bytes(byte[] bytes) { return bytes.clone(); }
    public static List<String> words(String... words) { return Arrays.asList(words.clone()); }
    public static Optional<UUID> owner(Optional<UUID> owner) { return owner.map(id -> id); }
    public static BigDecimal price(StringBuilder log, BigDecimal amount, LocalDate day) {
        log.append(day);
        return amount.plus();
    }
}
