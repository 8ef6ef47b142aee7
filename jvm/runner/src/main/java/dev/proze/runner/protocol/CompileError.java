package dev.proze.runner.protocol;

/** One error that javac reported. */
public final class CompileError {
  private final String file;
  private final long lineNumber;
  public final String message;

  /** {@code file} is empty when none is to blame. */
  public CompileError(String file, long lineNumber, String message) {
    this.file = file;
    this.lineNumber = lineNumber;
    this.message = message;
  }

  void write(Line line) {
    line.beginObject().name("file").string(file).name("line").number(lineNumber);
    line.name("message").string(message).endObject();
  }
}
