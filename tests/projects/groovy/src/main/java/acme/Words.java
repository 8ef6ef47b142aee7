package acme;

public class Words {
    public static boolean isShort(String word) {
        return word.length() < 5;
    }
}
