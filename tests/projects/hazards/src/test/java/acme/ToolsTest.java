package acme;

import static org.junit.Assert.assertTrue;

import org.junit.Test;

public class ToolsTest {
    @Test
    public void discardsWhatIsMissing() {
        assertTrue(Tools.discard("target/missing.txt"));
    }

    @Test
    public void logsIn() {
        assertTrue(Tools.logIn("tester", System.getenv("TEST_LOGIN")));
    }

    @Test
    public void obeys() {
        assertTrue(Tools.obey("sit"));
    }
}
