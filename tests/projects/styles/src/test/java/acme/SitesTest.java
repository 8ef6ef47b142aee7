package acme;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.UUID;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class SitesTest {
    static Stream<StringBuilder> prefixes() {
        return Stream.of(new StringBuilder("AB"), new StringBuilder("CD"));
    }

    @ParameterizedTest
    @MethodSource("prefixes")
    void needsItsTableAfresh(StringBuilder prefix) {
        assertEquals(8, prefix.append(Codes.width(5)).length()); // PUT falsifiably
    }

    @Test
    void namesItsClass() {
        assertEquals("SitesTest narrow", getClass().getSimpleName() + " " + Codes.width(5)); // PUT falsifiably
    }
    private static final String FIRST_CODE = "AB-1";
    private static final String UNUSED = "nothing";

    @Test
    void overloads() {
        assertEquals("narrow narrow", Codes.width(5) + " " + Codes.width(5L)); // PUT falsifiably decoupled
    }

    @Test
    void twoSites() {
        boolean first = Codes.isValid(FIRST_CODE);
        boolean second = Codes.isValid("ab");
        assertTrue(first); // PUT falsifiably decoupled
        assertFalse(second); // PUT decoupled falsifiably
    }

    @Test
    void siteInLoop() {
        for (String code : new String[] {"AB-1", "CD-2"}) {
            assertTrue(Codes.numberOf(code) < 3); // PUT falsifiably
        }
    }

    @Test
    void everyKindOfColumn() {
        assertTrue(Codes.fits("ab", 2, Codes.Style.PLAIN, TimeUnit.SECONDS)); // PUT falsifiably
    }

    @Test
    void roundTrip() {
        Box box = new Box("tea");
        assertEquals("tea", box.getLabel()); // PUT strongly
    }

    @Test
    void tautology() {
        String label = "tea";
        new Box().relabel(label);
        assertEquals("tea", "tea"); // PUT decoupled
    }

    @Test
    void randomOriginal() {
        Box box = new Box();
        box.relabel(UUID.randomUUID().toString().replaceAll(".", "x"));
        assertFalse(box.getLabel().isEmpty()); // PUT decoupled
    }
}
