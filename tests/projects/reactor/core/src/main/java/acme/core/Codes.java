package acme.core;

public class Codes {
    public static boolean isValid(String code) {
        return code.matches("[A-Z]{2}-\\d+");
    }
}
