package acme;

public class Words {
    public static int size(String word) {
        return word.length();
    }
}
