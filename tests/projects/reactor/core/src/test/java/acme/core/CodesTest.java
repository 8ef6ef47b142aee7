package acme.core;

import static org.junit.Assert.assertTrue;

import org.junit.Test;

public class CodesTest {
    @Test
    public void acceptsCode() {
        assertTrue(Codes.isValid("AB-1"));
    }
}
