package acme;

import java.time.LocalDate;
import java.util.Arrays;
import java.util.Collections;

/** Production: calls that no test makes. */
public class Kitchen {
    public static void main(String[] arguments) {
        Shelf.stock(Arrays.asList("from-the-field", "ann.lee@post.example"), LocalDate.of(2024, 5, 3), new byte[] {1, -1});
        Shelf.stock(Arrays.asList("4111 1111 1111 1111"), LocalDate.of(2024, 6, 4), new byte[0]);
        Shelf.count(Collections.singletonMap("honey", 7));
        Shelf.count(Collections.singletonMap("pin", 4711));
    }
}
