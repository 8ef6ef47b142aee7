package acme;

import static com.google.common.truth.Truth.assertWithMessage;
import static org.hamcrest.CoreMatchers.is;
import static org.hamcrest.MatcherAssert.assertThat;
import static org.junit.jupiter.api.Assertions.assertAll;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotNull;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assertions.fail;

import java.util.Arrays;
import org.assertj.core.api.Assertions;
import org.junit.jupiter.api.Test;

class AssertionsTest {
    @Test
    void hamcrest() {
        assertThat(Codes.isValid("AB-1"), is(true)); // PUT falsifiably
    }

    @Test
    void assertJ() {
        Assertions.assertThat(Codes.numberOf("AB-1")).as("the number").isPositive().isLessThan(10); // PUT falsifiably
    }

    @Test
    void truth() {
        assertWithMessage("a code").that(Codes.isValid("AB-1")).isTrue(); // PUT falsifiably
    }

    @Test
    void throwing() {
        IllegalArgumentException thrown = assertThrows(IllegalArgumentException.class, () -> Codes.numberOf("?")); // PUT falsifiably
        assertEquals("not a code", thrown.getMessage()); // PUT falsifiably
    }

    @Test
    void grouped() {
        int number = Codes.numberOf("AB-1");
        assertAll(() -> assertTrue(number > 0), () -> assertTrue(number < 10)); // PUT falsifiably falsifiably
    }

    @Test
    void tryFailCatch() {
        try { // PUT falsifiably
            Codes.numberOf("?");
            fail("accepted");
        } catch (IllegalArgumentException e) {
            assertNotNull(e.getMessage()); // PUT falsifiably
        }
    }

    @Test
    void assertionInPlaceOfFail() {
        try { // PUT falsifiably
            assertEquals(-1, Codes.numberOf("?"));
        } catch (IllegalArgumentException e) {
            assertEquals("not a code", e.getMessage()); // PUT falsifiably
        }
    }

    @Test
    void assertionBeforeFail() {
        try { // PUT falsifiably
            assertEquals(-2, Codes.numberOf("?"));
            // It must have thrown by now.
            fail();
        } catch (IllegalArgumentException expected) {
        }
    }

    @Test
    void keyword() {
        assert Codes.isValid("AB-1") : "invalid"; // PUT falsifiably
    }

    @Test
    void helper() {
        checkNarrow(Codes.width(5)); // PUT falsifiably
    }

    @Test
    void inLoopBranchAndLambda() {
        Box box = new Box("tea");
        for (int i = 0; i < 2; i++) {
            if (i == 1) {
                assertEquals(3, box.getLabel().length()); // PUT falsifiably
            }
        }
        Arrays.asList(1, 2).forEach(pass -> {
            assertNotNull(box.getLabel()); // PUT decoupled
        });
    }

    @Test
    void assertsNothing() { // SKIP no assertion
        Codes.isValid("AB-1");
    }

    private static void checkNarrow(String width) {
        assertEquals("narrow", width);
    }

    private static void neverCalled() {
        fail();
    }
}
