package acme;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;

import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** Passes only under the build's test settings. */
class DepotTest {
    @BeforeEach
    void needsTheBuildsSettings() {
        assertEquals("EUR", System.getProperty("currency"));
        assertEquals("SE", System.getProperty("country"));
        assertEquals("north", System.getenv("POST_DEPOT"));
    }

    @Test
    void takesLabelledParcels() {
        Parcel parcel = new Parcel();
        parcel.label("fragile");
        assertFalse(parcel.label().isEmpty());
    }

    @Test
    @Tag("slow")
    void isLeftOut() {
        Parcel parcel = new Parcel();
        parcel.label("left out");
        assertFalse(parcel.label().isEmpty());
    }
}
