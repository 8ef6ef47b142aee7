package acme;

import static org.junit.jupiter.api.Assertions.*;

import java.io.File;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

class SettingsCheck {
    @BeforeEach
    void runsAsTheBuildRunsIt() {
        assertEquals("bound", System.getProperty("late"));
        assertEquals("two words", System.getProperty("quoted"));
        assertEquals("execution", System.getProperty("variable"));
        assertEquals("yes", System.getProperty("filed"));
        assertEquals("here", System.getProperty("typed"));
        assertEquals("north", System.getenv("SHOP_REGION"));
        assertTrue(Runtime.getRuntime().maxMemory() <= 200L << 20);
        assertTrue(Limits.class.desiredAssertionStatus());
        assertTrue(new File("main/java").isDirectory());
        assertNotNull(getClass().getResource("/extra.txt"));
        assertNull(getClass().getResource("/org/junit/Assert.class"));
    }

    @Test
    void allowsFew() {
        assertTrue(Limits.allows(1));
    }

    @Test
    void allowsSome() {
        assertTrue(Limits.allows(5));
    }

    @Test
    void refusesMany() {
        assertFalse(Limits.allows(50));
    }

    @Test
    @Tag("slow")
    void leftOutByTag() {
        assertTrue(Limits.allows(2));
    }
}
