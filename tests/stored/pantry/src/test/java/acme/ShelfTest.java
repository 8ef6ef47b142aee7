package acme;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.time.LocalDate;
import java.util.Arrays;
import java.util.Collections;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ShelfTest {
    @ParameterizedTest
    @CsvSource({
        "10, 490",
        "9000, 990",
    })
    void chargesByWeight(int grams, int cents) {
        assertEquals(cents, Shelf.cents(grams));
    }

    @Test
    void stocksItems() {
        assertTrue(Shelf.stock(Arrays.asList("tea"), LocalDate.of(2024, 1, 1), new byte[] {7}));
    }

    @Test
    void countsJars() {
        assertTrue(Shelf.count(Collections.singletonMap("jam", 1)) > 0);
    }
}
