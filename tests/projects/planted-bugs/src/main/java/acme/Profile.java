package acme;

import java.nio.charset.StandardCharsets;

/** Five of these methods have a bug that no test's own rows reach. */
public class Profile {
    private String title;
    private byte[] motto;
    private int points;

    public void setTitle(String title) {
        this.title = title.length() > 16 ? title.substring(0, 16) : title;
    }

    public String getTitle() {
        return title;
    }

    public void setMotto(String motto) {
        this.motto = motto.getBytes(StandardCharsets.US_ASCII);
    }

    public String getMotto() {
        return new String(motto, StandardCharsets.UTF_8);
    }

    public void setPoints(long points) {
        this.points = (int) points;
    }

    public long getPoints() {
        return points;
    }

    public static char initial(String name) {
        return Character.toUpperCase(name.charAt(0));
    }

    public static int digits(int number) {
        int digits = 1;
        for (int power = 10; power <= number; power *= 10) {
            digits++;
        }
        return digits;
    }

    public static int age(int years) {
        if (years < 0) {
            throw new IllegalArgumentException("negative");
        }
        return years;
    }

    public static String tidy(String text) {
        return text.trim();
    }
}
