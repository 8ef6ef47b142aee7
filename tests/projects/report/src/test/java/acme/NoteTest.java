package acme;

import static org.junit.jupiter.api.Assertions.assertEquals;

import org.junit.jupiter.api.Test;

class NoteTest {
    @Test
    void keepsItsText() {
        Note note = new Note();
        note.write("hello", 1L);
        assertEquals("hello", note.text());
    }

    @Test
    void startsLow() {
        // </script><!-- in a source is text too.
        Note note = new Note();
        note.write("milk", 2L);
        assertEquals("low", note.shelf());
    }

    @Test
    void assertsNothing() {
        new Note().write("tea", 8L);
    }
}
