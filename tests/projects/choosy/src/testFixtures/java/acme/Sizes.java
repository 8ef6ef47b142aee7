package acme;

public class Sizes {
    public static void expectShort(int size) {
        if (size > 3) {
            throw new AssertionError(size);
        }
    }

    /** Only a test that the build leaves out calls this. */
    public static void harm() throws java.io.IOException {
        new java.io.File("HARMED").createNewFile();
    }
}
