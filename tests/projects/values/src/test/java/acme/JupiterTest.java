package acme;

import static org.junit.jupiter.api.Assertions.*;

import java.math.BigDecimal;
import java.time.LocalDate;
import java.util.*;
import org.junit.jupiter.api.Test;

class JupiterTest {
    @Test
    void keepsThePrice() {
        BigDecimal amount = new BigDecimal("1.50");
        assertEquals(amount, Copies.price(new StringBuilder(), amount, LocalDate.of(2024, 3, 1)));
    }

    @Test
    void keepsTheOwner() {
        Optional<UUID> owner = Optional.empty();
        assertEquals(owner, Copies.owner(owner));
    }

    @Test
    void copiesTheGrid() {
        List<int[]> grid = Collections.singletonList(new int[] {1, 2});
        assertEquals(grid.size(), Copies.grid(grid).size());
    }
}
