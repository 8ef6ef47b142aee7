package acme;

public class Postage {
    public static boolean isLetter(int grams) {
        return grams <= 20;
    }

    public static int neverCalled(int grams) {
        return grams;
    }
}
