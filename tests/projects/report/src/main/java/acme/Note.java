package acme;

public class Note {
    private static final String[] SHELVES = {"low", "high"};

    private String text;
    private String shelf;

    /** The bug that the field rows find: there are too few shelves for a large id. */
    public void write(String text, long id) {
        this.text = text;
        this.shelf = SHELVES[(int) (id / 1000 % 1000)];
    }

    public String text() {
        return text;
    }

    public String shelf() {
        return shelf;
    }
}
