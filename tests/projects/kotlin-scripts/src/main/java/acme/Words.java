package acme;

public class Words {
    public static boolean isBlank(String text) {
        return text.trim().isEmpty();
    }
}
