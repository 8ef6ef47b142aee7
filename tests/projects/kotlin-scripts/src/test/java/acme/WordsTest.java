package acme;

import static org.junit.Assert.assertFalse;

import org.junit.Test;

public class WordsTest {
    @Test
    public void aWordIsNotBlank() {
        assertFalse(Words.isBlank("tea"));
    }
}
