package acme;

import static org.junit.Assert.assertTrue;

import org.junit.Test;

public class BulkTest {
    @Test
    public void manyAreBulk() {
        assertTrue(Parcel.isBulk(Lexer.next(99)));
        assertTrue(Parcel.isBulk(100));
    }
}
