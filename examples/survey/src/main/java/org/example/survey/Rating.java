package org.example.survey;

/** From one star to five. */
public class Rating {
    private int stars;

    public void give(int stars) {
        if (stars < 1 || stars > 5) {
            throw new IllegalArgumentException("No such rating: " + stars);
        }
        this.stars = stars;
    }

    public int stars() {
        return stars;
    }

    /** No test calls this. */
    public static String mood(double averageStars) {
        return averageStars >= 3.5 ? "content" : "unhappy";
    }
}
