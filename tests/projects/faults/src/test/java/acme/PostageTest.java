package acme;

import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import org.junit.jupiter.api.Test;

class PostageTest {
    @Test
    void light() {
        assertTrue(Postage.isLetter(19));
    }

    @Test
    void heavy() {
        assertFalse(Postage.isLetter(500));
    }
}
