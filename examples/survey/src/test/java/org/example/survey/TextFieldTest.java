package org.example.survey;

import static org.junit.jupiter.api.Assertions.assertEquals;

import org.junit.jupiter.api.Test;

class TextFieldTest {
    private final TextField field = new TextField();

    @Test
    void startsEmpty() {
        assertEquals("", field.answer());
    }

    @Test
    void keepsAnswer() {
        field.type("Fine");
        assertEquals("Fine", field.answer());
    }
}
