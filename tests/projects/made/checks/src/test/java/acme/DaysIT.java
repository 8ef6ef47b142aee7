package acme;

import static org.junit.Assert.assertEquals;

import org.junit.Test;

public class DaysIT {
    @Test
    public void takesADayMoreForEachZone() {
        assertEquals(3, Parcel.days(2));
    }
}
