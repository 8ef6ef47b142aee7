package acme;

import static org.junit.Assert.assertFalse;
import static org.junit.Assert.assertTrue;

import org.junit.Test;

public class CountsTest {
    @Test
    public void allowsFew() {
        assertTrue(Limits.allows(1));
    }

    @Test
    public void refusesMany() {
        assertFalse(Limits.allows(1000));
    }

    @Test
    public void givesRows() {
        Limits.allows(5);
        Limits.allows(50);
    }
}
