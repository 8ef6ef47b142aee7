package dev.proze.maven;

import dev.proze.bridge.Listener;
import java.io.Console;
import org.apache.maven.execution.MavenSession;
import org.apache.maven.plugin.logging.Log;

/** Relays the engine's events to Maven's log. */
final class MavenLog implements Listener {
  private final Log log;
  private int drawn;

  MavenLog(Log log) {
    this.log = log;
  }

  boolean isWatched(MavenSession session) {
    Console console = System.console();
    if (console == null || !session.getRequest().isInteractiveMode() || !log.isInfoEnabled()) {
      return false;
    }
    try {
      // Java 22 to 24 give a console even when output is redirected.
      return (Boolean) Console.class.getMethod("isTerminal").invoke(console);
    } catch (ReflectiveOperationException beforeJava22) {
      return true;
    }
  }

  @Override
  public void info(String text) {
    progress("");
    for (String line : text.split("\n", -1)) {
      log.info(line);
    }
  }

  @Override
  public void warn(String text) {
    progress("");
    for (String line : text.split("\n", -1)) {
      log.warn(line);
    }
  }

  @Override
  public void progress(String text) {
    if (drawn > 0) {
      System.out.printf("\r%" + drawn + "s\r", "");
    }
    System.out.print(text);
    System.out.flush();
    drawn = text.length();
  }
}
