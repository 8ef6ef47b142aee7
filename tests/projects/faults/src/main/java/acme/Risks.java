package acme;

import java.io.File;
import java.util.ArrayList;
import java.util.List;

/** Harmless as it is. Each method has a mutant that is not. */
public class Risks {
    static boolean isSpoiled;
    static int notes;

    public static void spoil(boolean really) {
        if (really) {
            isSpoiled = true;
        }
    }

    public static void note(boolean really) {
        if (really) {
            notes = 1;
        }
    }

    public static void spin(boolean really) {
        if (really) {
            for (; ; ) {}
        }
    }

    public static void exit(boolean really) {
        if (really) {
            System.exit(3);
        }
    }

    public static void hoard(boolean really) {
        if (really) {
            List<long[]> all = new ArrayList<>();
            all.add(new long[Integer.MAX_VALUE / 2]);
            all.add(new long[Integer.MAX_VALUE / 2]);
        }
    }

    public static void delete(boolean really) {
        if (really) {
            new File("precious.txt").delete();
        }
    }

    public static void sleep(boolean really) throws InterruptedException {
        if (really) {
            Thread.sleep(600_000);
        }
    }
}
