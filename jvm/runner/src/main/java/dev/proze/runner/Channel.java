package dev.proze.runner;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.proze.runner.protocol.Configuration;
import dev.proze.runner.protocol.Job;
import dev.proze.runner.protocol.Reply;
import java.io.BufferedReader;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.FileDescriptor;
import java.io.FileInputStream;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.OutputStream;
import java.io.PrintStream;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;

/** The line to the engine: one message a line on stdin, one marked reply a line on stdout. */
public final class Channel {
  /** Tells a reply from whatever the JVM or native code prints. */
  private static final String MARK = "\u0001proze ";

  private static final OutputStream OUT = new FileOutputStream(FileDescriptor.out);
  private static final ByteArrayOutputStream PENDING = new ByteArrayOutputStream();
  private static final BlockingQueue<String> RECEIVED = new LinkedBlockingQueue<>();

  /** A pipe takes this much in one piece, so that no other writer can cut into a reply. */
  private static final int ATOMIC_BYTES = 4096;

  private Channel() {}

  static void open() {
    Thread reader = new Thread(Channel::readUntilEngineLeaves, "proze-channel");
    reader.setDaemon(true);
    reader.start();
  }

  /**
   * Gives the tests streams of their own. Their output may hold rows or secrets, so none is kept.
   */
  static void detachStandardStreams() {
    OutputStream nowhere =
        new OutputStream() {
          @Override
          public void write(int value) {}

          @Override
          public void write(byte[] bytes, int offset, int length) {}
        };
    System.setIn(new ByteArrayInputStream(new byte[0]));
    System.setOut(new PrintStream(nowhere));
    System.setErr(new PrintStream(nowhere));
  }

  static Configuration receiveConfiguration() {
    return Configuration.parse(receiveLine());
  }

  static Job receiveJob() {
    return Job.parse(receiveLine());
  }

  private static String receiveLine() {
    while (true) {
      try {
        return RECEIVED.take();
      } catch (InterruptedException leftByATest) {
        continue;
      }
    }
  }

  public static synchronized void send(Reply reply) {
    queue(reply);
    flush();
  }

  /** Sends with the next {@link #send}, which saves a system call for each trial. */
  public static synchronized void queue(Reply reply) {
    byte[] line = (MARK + reply.toLine() + "\n").getBytes(UTF_8);
    if (PENDING.size() + line.length > ATOMIC_BYTES) {
      flush();
    }
    PENDING.write(line, 0, line.length);
  }

  private static void flush() {
    try {
      PENDING.writeTo(OUT);
      PENDING.reset();
    } catch (IOException engineLeft) {
      Exit.halt();
    }
  }

  private static void readUntilEngineLeaves() {
    try (BufferedReader in =
        new BufferedReader(new InputStreamReader(new FileInputStream(FileDescriptor.in), UTF_8))) {
      for (String line = in.readLine(); line != null; line = in.readLine()) {
        RECEIVED.add(line);
      }
    } catch (IOException engineLeft) {
      // The same as the end of input.
    } finally {
      Exit.engineLeft();
    }
  }
}
