package dev.proze.bench;

import java.io.File;
import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintStream;
import java.lang.reflect.Method;
import java.net.URL;
import java.net.URLClassLoader;
import java.util.Arrays;

/** Runs an application's main method for each byte of input, and answers with the nanoseconds. */
public final class Workload {
  private Workload() {}

  /** Takes the class path, the main class and its arguments. */
  public static void main(String[] words) throws IOException, ReflectiveOperationException {
    String[] paths = words[0].split(File.pathSeparator);
    URL[] urls = new URL[paths.length];
    for (int index = 0; index < paths.length; index++) {
      urls[index] = new File(paths[index]).toURI().toURL();
    }
    ClassLoader loader = new URLClassLoader(urls);
    Thread.currentThread().setContextClassLoader(loader);
    PrintStream replies = System.out;
    PrintStream nowhere =
        new PrintStream(
            new OutputStream() {
              @Override
              public void write(int ignored) {}
            });
    System.setOut(nowhere);
    System.setErr(nowhere);
    Method main = loader.loadClass(words[1]).getMethod("main", String[].class);
    while (System.in.read() >= 0) {
      long start = System.nanoTime();
      main.invoke(null, (Object) Arrays.copyOfRange(words, 2, words.length));
      replies.println(System.nanoTime() - start);
    }
  }
}
