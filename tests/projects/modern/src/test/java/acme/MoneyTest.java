package acme;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;

import org.junit.jupiter.api.Test;

class MoneyTest {
    @Test
    void isCredit() {
        Object money = new Money(5L);
        assertEquals("acme.modern", getClass().getModule().getName()); // PUT decoupled
        var isDebt = money instanceof Money known && known.isDebt();
        assertFalse(isDebt, """
            a credit""" + " is no debt");
    }

    @Test
    void takesAnyAmount() { // SKIP no assertion
        new Money(-1L);
        new Money(Long.MAX_VALUE);
    }
}
