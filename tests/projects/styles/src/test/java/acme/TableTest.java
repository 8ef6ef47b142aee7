package acme;

import static org.junit.Assert.assertTrue;

import org.junit.Test;
import org.junit.runner.RunWith;
import org.junit.runners.Parameterized;

@RunWith(Parameterized.class)
public class TableTest {
    @Parameterized.Parameter
    public int limit;

    @Parameterized.Parameters
    public static Object[] limits() {
        return new Object[] {5, 50};
    }

    @Test
    public void staysBelow() {
        assertTrue(Codes.numberOf("AB-1") < limit); // PUT falsifiably
    }

    @Test
    public void checksOnlyTheLowLimit() {
        int number = Codes.numberOf("AB-1");
        if (limit < 10) {
            assertTrue(number < limit); // PUT falsifiably
        }
    }
}
