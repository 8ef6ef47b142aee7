package dev.proze.agent;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;

import java.io.BufferedReader;
import java.io.File;
import java.io.IOException;
import java.io.PrintStream;
import org.junit.jupiter.api.Test;

class LifetimeTest extends ForkingTest {
  private Process server;
  private BufferedReader echoes;

  @Test
  void aKilledJvmLosesNoRow() throws Exception {
    serve(agent(""));
    send("last words");
    server.destroyForcibly().waitFor();
    assertEquals(strings("new [\"ann\"]", "add [\"last words\",1]"), rows());
  }

  @Test
  void attachesStopsAndAttachesAgain() throws Exception {
    serve("-Xshare:auto");
    String pid = Process.class.getMethod("pid").invoke(server).toString();
    send("before");
    attach(pid, "targets=" + TARGETS + ",out=out");
    send("first");
    attach(pid, "stop");
    send("between");
    attach(pid, "targets=" + TARGETS + ",out=out");
    send("second");
    assertEquals(strings("add [\"first\",1]", "add [\"second\",1]"), rows());
  }

  @Test
  void stopsAfterItsTime() throws Exception {
    serve(agent("seconds=1"));
    while (!errors().contains("stopped recording")) {
      Thread.sleep(50);
    }
    send("late");
    assertFalse(rows().contains("add [\"late\",1]"));
  }

  @Test
  void aTimerDoesNotKeepTheJvmAlive() throws Exception {
    play("shop", "seconds=100000");
    assertEquals(SHOPPING, rows());
  }

  private void serve(String jvmArgument) throws IOException {
    server = start(javaCommand(jvmArgument, "-cp", CLASSES, "acme.App", "serve"));
    echoes = linesOf(server);
  }

  private void send(String line) throws IOException {
    new PrintStream(server.getOutputStream(), true, "UTF-8").println(line);
    assertEquals(line, echoes.readLine());
  }

  /** With this JDK, since the application's Java may be a JRE. */
  private void attach(String pid, String options) throws Exception {
    run(strings(new File(System.getProperty("java.home"), "bin/java"), "-jar", JAR, pid, options));
  }
}
