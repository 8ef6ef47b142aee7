package org.example.survey;

/** A free answer, of one line. */
public class TextField {
    private String answer = "";

    public void type(String text) {
        StringBuilder line = new StringBuilder();
        // The bug that proze finds: a code point does not always fit in a char.
        text.codePoints().filter(point -> point != '\n').forEach(point -> line.append((char) point));
        answer = line.toString();
    }

    public String answer() {
        return answer;
    }
}
