package acme;

import static org.testng.Assert.assertEquals;
import static org.testng.Assert.assertTrue;

import org.testng.annotations.DataProvider;
import org.testng.annotations.Test;

@Test
public class NextGenerationTest {
    private Box box;

    public void makesBox() {
        box = new Box();
        assertTrue(Codes.isValid("AB-1")); // PUT falsifiably
    }

    @Test(dependsOnMethods = "makesBox")
    public void relabels() {
        box.relabel("new");
        assertEquals(box.getLabel(), "new"); // PUT strongly
    }

    @Test(expectedExceptions = IllegalArgumentException.class) // PUT falsifiably
    public void refuses() {
        Codes.numberOf("?");
    }

    @DataProvider
    public Object[][] numbers() {
        return new Object[][] {{1}, {2}};
    }

    @Test(dataProvider = "numbers")
    public void provided(int number) {
        assertEquals(Codes.width(number), "narrow"); // PUT falsifiably
    }

    @Test(threadPoolSize = 3, invocationCount = 6)
    public void fromThreads() {
        assertEquals(Codes.width(1).length(), 6); // PUT falsifiably
    }

    @Test(enabled = false)
    public void disabled() { // SKIP disabled
        assertTrue(Codes.isValid("AB-1"));
    }
}
