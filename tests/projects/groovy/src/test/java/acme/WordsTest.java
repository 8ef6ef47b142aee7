package acme;

import static org.junit.Assert.assertTrue;

import org.junit.Test;

public class WordsTest {
    @Test
    public void findsShort() {
        assertTrue(Words.isShort("tea")); // PUT falsifiably
    }
}
