package acme;

import java.util.Scanner;

public class Limits {
    public static boolean allows(int count) {
        try (Scanner resource = new Scanner(Limits.class.getResourceAsStream("/limit.txt"))) {
            return count < Integer.getInteger("limit", resource.nextInt());
        }
    }

    public static boolean isName(String text) {
        return !text.isEmpty();
    }
}
