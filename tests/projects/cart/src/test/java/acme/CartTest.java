package acme;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import org.junit.jupiter.api.Test;

class CartTest {
    @Test
    void addsItem() {
        Cart cart = new Cart();
        cart.add("tea", 2);
        assertFalse(cart.isEmpty());
    }

    @Test
    void countsItems() {
        Cart cart = new Cart();
        cart.add("crème 🥐", 3);
        assertEquals(3, cart.size());
    }

    @Test
    void ignoresNothing() {
        Cart cart = new Cart();
        cart.add("milk", 0);
        assertTrue(cart.isEmpty());
    }
}
