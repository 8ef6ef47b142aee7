package acme;

import static org.junit.Assert.*;

import java.io.StringReader;
import java.util.*;
import org.junit.Before;
import org.junit.Test;

public class FourTest {
    private Lines lines;

    @Before
    public void open() {
        lines = new Lines(new StringReader("tea"));
    }

    @Test
    public void hasText() throws Exception {
        assertTrue(lines.hasText());
    }

    @Test
    public void copiesCounts() {
        Map<String, Integer> counts = Collections.singletonMap("tea", 1);
        assertEquals(counts, Copies.counts(counts));
    }

    @Test
    public void copiesBytes() {
        byte[] bytes = {1, 2};
        assertArrayEquals(bytes, Copies.bytes(bytes));
    }

    @Test
    public void copiesWords() {
        assertFalse(Copies.words("tea", "milk").isEmpty());
    }
}
