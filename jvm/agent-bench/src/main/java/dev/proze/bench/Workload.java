package dev.proze.bench;

import java.io.File;
import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintStream;
import java.lang.reflect.Method;
import java.net.URL;
import java.net.URLClassLoader;
import java.util.Arrays;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;

/** An application's main method, again and again in one JVM. It must not call System.exit. */
@State(Scope.Benchmark)
public class Workload {
  static final String SEPARATOR = "\t";

  /** The class path, the main class and its arguments. */
  @Param("")
  public String command;

  private Method main;
  private String[] arguments;

  @Setup
  public void load() throws IOException, ReflectiveOperationException {
    String[] words = command.split(SEPARATOR);
    String[] paths = words[0].split(File.pathSeparator);
    URL[] urls = new URL[paths.length];
    for (int index = 0; index < paths.length; index++) {
      urls[index] = new File(paths[index]).toURI().toURL();
    }
    ClassLoader loader = new URLClassLoader(urls);
    Thread.currentThread().setContextClassLoader(loader);
    main = loader.loadClass(words[1]).getMethod("main", String[].class);
    arguments = Arrays.copyOfRange(words, 2, words.length);
    PrintStream nowhere =
        new PrintStream(
            new OutputStream() {
              @Override
              public void write(int ignored) {}
            });
    System.setOut(nowhere);
    System.setErr(nowhere);
  }

  @Benchmark
  public Object run() throws ReflectiveOperationException {
    return main.invoke(null, (Object) arguments.clone());
  }
}
