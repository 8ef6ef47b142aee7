package acme;

import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertFalse;

import org.junit.Test;

public class ParcelTest {
    @Test
    public void chargesByWeight() {
        assertEquals(490, Parcel.builder().name("tea").grams(10).build().cents());
    }

    @Test
    public void tenAreNoBulk() {
        assertFalse(Parcel.isBulk(10));
    }
}
