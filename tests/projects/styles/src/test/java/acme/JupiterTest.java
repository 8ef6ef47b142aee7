package acme;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeTrue;
import static org.mockito.Mockito.verify;
import static org.mockito.Mockito.when;

import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Disabled;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.mockito.Mock;
import org.mockito.junit.jupiter.MockitoExtension;

@ExtendWith(MockitoExtension.class)
class JupiterTest {
    @Mock
    Shelf shelf;

    @Test
    void injected(@TempDir Path folder) throws Exception {
        Path file = Files.createFile(folder.resolve("n" + Codes.numberOf("AB-1")));
        assertTrue(file.endsWith("n1")); // PUT falsifiably
    }

    @Test
    void verifies() {
        when(shelf.put("AB-1")).thenReturn(true);
        new Shop(shelf).stock("AB-1");
        verify(shelf).put("AB-1"); // PUT strongly
    }

    @Test
    @Disabled
    void disabled() { // SKIP disabled
        assertTrue(Codes.isValid("AB-1"));
    }

    @Test
    void assumes() { // SKIP assumption
        assumeTrue(false);
        assertTrue(Codes.isValid("AB-1"));
    }

    @ParameterizedTest
    @ValueSource(strings = {"AB-1", "CD-2"})
    void alreadyParameterized(String given) {
        assertTrue(Codes.isValid(given)); // PUT falsifiably
    }

    @ParameterizedTest
    @CsvSource({"AB-1, 1", "EF-1, 1"})
    void needsItsTable(String code, int number) {
        assertEquals(number, Codes.numberOf(code)); // PUT falsifiably
    }

    @Nested
    class WhenLabelled {
        private static final String NEW_LABEL = "new";
        private Box box;

        @BeforeEach
        void label() {
            box = new Box("old");
        }

        @Test
        void takesNewLabel() {
            box.relabel(NEW_LABEL);
            assertEquals(NEW_LABEL, box.getLabel()); // PUT decoupled strongly
        }

        @Test
        void usesPrivateHelperOfOuterClass() {
            box.relabel("new");
            assertLabel("new", box); // PUT decoupled strongly
        }
    }

    private static void assertLabel(String expected, Box box) {
        assertEquals(expected, box.getLabel());
    }
}
