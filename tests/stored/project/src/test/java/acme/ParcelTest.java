package acme;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import org.junit.jupiter.api.Test;

class ParcelTest {
    @Test
    void keepsItsLabel() {
        Parcel parcel = new Parcel();
        parcel.label("books");
        assertEquals("books", parcel.label());
    }

    @Test
    void costsSomething() {
        Parcel parcel = new Parcel();
        parcel.send(Parcel.Speed.STANDARD, 500L, 0.0, 'A', false);
        assertTrue(parcel.price() > 0);
    }

    @Test
    void unlocks() {
        assertTrue(new Parcel().unlock("open"));
    }
}
