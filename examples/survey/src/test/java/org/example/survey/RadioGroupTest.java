package org.example.survey;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import org.junit.jupiter.api.Test;

class RadioGroupTest {
    private final RadioGroup group = new RadioGroup("a", "b", "c");

    @Test
    void selectsOneOption() {
        group.select("b");
        assertEquals("b", group.selection());
        assertEquals(1, group.buttonsOn());
    }

    @Test
    void clearsSelection() {
        group.select(RadioGroup.OFF);
        assertEquals(0, group.buttonsOn());
    }

    @Test
    void refusesUnknownOption() {
        assertThrows(IllegalArgumentException.class, () -> group.select("z"));
    }
}
