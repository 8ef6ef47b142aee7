package acme;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import org.junit.jupiter.api.Test;

class ProfileTest {
    private final Profile profile = new Profile();

    @Test
    void keepsTitle() {
        profile.setTitle("Doctor");
        assertEquals("Doctor", profile.getTitle());
    }

    @Test
    void keepsMotto() {
        profile.setMotto("Onward");
        assertEquals("Onward", profile.getMotto());
    }

    @Test
    void keepsPoints() {
        profile.setPoints(40L);
        assertEquals(40L, profile.getPoints());
    }

    @Test
    void initialIsCapital() {
        assertTrue(Character.isUpperCase(Profile.initial("doctor")));
    }

    @Test
    void countsDigits() {
        assertEquals(2, Profile.digits(42));
    }

    @Test
    void keepsAge() {
        assertEquals(30, Profile.age(30));
    }

    @Test
    void leavesTidyText() {
        assertEquals("neat", Profile.tidy("neat"));
    }
}
