package acme;

import static org.junit.Assert.assertTrue;

import org.junit.Test;
import org.junit.runner.RunWith;
import org.junit.runners.Parameterized;

@RunWith(Parameterized.class)
public class ReplacedTableTest {
    private final String given;

    public ReplacedTableTest(String given) {
        this.given = given;
    }

    @Parameterized.Parameters
    public static Object[] codes() {
        return new Object[] {"AB-1", "CD-2"};
    }

    @Test
    public void isValid() {
        assertTrue(Codes.isValid(given)); // PUT falsifiably
    }
}
