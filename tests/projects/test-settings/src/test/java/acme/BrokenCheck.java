package acme;

import static org.junit.jupiter.api.Assertions.assertTrue;

import org.junit.jupiter.api.Test;

class BrokenCheck {
    @Test
    void leftOutByName() {
        assertTrue(Limits.allows(3));
    }
}
