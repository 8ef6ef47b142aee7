package acme;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.Locale;
import java.util.TimeZone;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

class WordsSpec {
    @BeforeEach
    void runsAsInTheBuild() {
        assertEquals(Boolean.getBoolean("is.turkish"), Locale.getDefault().getLanguage().equals("tr"));
        assertEquals("Asia/Tokyo", TimeZone.getDefault().getID());
    }

    @Test
    void isShort() {
        Sizes.expectShort(Words.size("tea"));
    }

    @Test
    void harms() throws Exception {
        Sizes.harm();
        assertEquals(1, Words.size("a"));
    }

    @Test
    @Tag("harmful")
    void isTagged() throws Exception {
        Sizes.harm();
        assertEquals(1, Words.size("b"));
    }

    static class NestedSpec {
        @Test
        void counts() {
            assertEquals(6, Words.size("milk") + Words.size("ox"));
        }
    }
}
