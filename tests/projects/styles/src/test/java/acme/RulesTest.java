package acme;

import static org.junit.Assert.assertTrue;

import org.junit.Ignore;
import org.junit.Rule;
import org.junit.Test;
import org.junit.rules.ExpectedException;
import org.junit.rules.TemporaryFolder;

public class RulesTest {
    @Rule
    public ExpectedException thrown = ExpectedException.none();

    @Rule
    public TemporaryFolder folder = new TemporaryFolder();

    @Test(expected = IllegalArgumentException.class) // PUT falsifiably
    public void annotated() {
        Codes.numberOf("?");
    }

    @Test(expected = IllegalArgumentException.class) // PUT falsifiably
    public void throwsInsideAnAssertion() {
        assertTrue(Codes.numberOf("?") > 0);
    }

    @Test
    public void announced() {
        thrown.expect(IllegalArgumentException.class); // PUT falsifiably
        Codes.numberOf("?");
    }

    @Test
    public void announcedByHelper() {
        refuses(new Box("?")); // PUT decoupled
    }

    private void refuses(Box box) {
        thrown.expect(IllegalArgumentException.class);
        Codes.numberOf(box.getLabel());
    }

    @Test
    public void writes() throws Exception {
        assertTrue(folder.newFile(Codes.width(5)).getName().startsWith("n")); // PUT falsifiably
    }

    @Test
    @Ignore
    public void ignored() { // SKIP disabled
        assertTrue(Codes.isValid("AB-1"));
    }
}
