package dev.proze.runner.compile;

import java.io.File;
import javax.tools.SimpleJavaFileObject;

/** Text that claims to lie in the test source root, where Lombok looks for its configuration. */
final class Source extends SimpleJavaFileObject {
  final String path;
  private final String text;

  Source(File root, String path, String text) {
    super(new File(root, path).toURI(), Kind.SOURCE);
    this.path = path;
    this.text = text.startsWith("\ufeff") ? text.substring(1) : text;
  }

  @Override
  public CharSequence getCharContent(boolean ignoreEncodingErrors) {
    return text;
  }
}
