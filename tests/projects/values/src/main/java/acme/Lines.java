package acme;

import java.io.*;

public final class Lines {
    private final BufferedReader reader;

    public Lines(Reader reader) { this.reader = new BufferedReader(reader); }

    public boolean hasText() throws IOException { return reader.read() >= 0; }
}
