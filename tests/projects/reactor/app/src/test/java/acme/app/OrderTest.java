package acme.app;

import static org.junit.Assert.assertFalse;
import static org.junit.Assert.assertTrue;

import acme.core.Codes;
import org.junit.Test;

public class OrderTest {
    @Test
    public void ships() {
        assertTrue(new SampleOrder().canShip());
    }

    @Test
    public void refusesLowerCase() {
        assertFalse(Codes.isValid("ab-1"));
    }
}
