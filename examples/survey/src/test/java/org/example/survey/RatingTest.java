package org.example.survey;

import static org.junit.jupiter.api.Assertions.assertEquals;

import org.junit.jupiter.api.Test;

class RatingTest {
    private final Rating rating = new Rating();

    @Test
    void keepsStars() {
        rating.give(3);
        assertEquals(3, rating.stars());
    }
}
