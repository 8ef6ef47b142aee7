package acme;

import java.util.LinkedHashMap;
import java.util.Map;

public class Cart {
    private final Map<String, Integer> items = new LinkedHashMap<>();

    public void add(String item, int count) {
        if (count > 0) {
            items.merge(item, count, Integer::sum);
        }
    }

    public boolean isEmpty() {
        return items.isEmpty();
    }

    public int size() {
        return items.values().stream().mapToInt(Integer::intValue).sum();
    }
}
