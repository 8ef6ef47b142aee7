package acme;

public class Limits {
    public static boolean allows(int count) {
        return count < 10;
    }
}
