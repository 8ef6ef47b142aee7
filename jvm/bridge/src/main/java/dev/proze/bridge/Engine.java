package dev.proze.bridge;

import java.io.File;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;

/** The one call into the native engine. Text crosses as UTF-8 bytes, which JNI strings are not. */
public final class Engine {
  private final Listener listener;
  private String failure;

  private Engine(Listener listener) {
    this.listener = listener;
  }

  /** Runs the request, and returns the agent argument of {@code prepare-agent} or null. */
  public static String run(Request request, Listener listener) throws ProzeException {
    Path tools = new File(request.outputDir, "tools").toPath();
    String nativeDir = request.settings.get("nativeDir");
    NativeLibrary.load(
        nativeDir == null || nativeDir.isEmpty()
            ? tools
            : request.rootDir.toPath().resolve(nativeDir));
    try {
      request.tools.put("agentJar", Resources.extract("proze-agent.jar", tools).toFile());
      request.tools.put("runnerJar", Resources.extract("proze-runner.jar", tools).toFile());
    } catch (IOException e) {
      throw new ProzeException(
          "cannot unpack into " + tools + ": " + e + ". Check its permissions and the free space");
    }
    Engine call = new Engine(listener);
    byte[] agentArgument = call.run(request.toJson());
    if (call.failure != null) {
      throw new ProzeException(call.failure);
    }
    return agentArgument == null ? null : text(agentArgument);
  }

  private native byte[] run(byte[] request);

  // The native library calls the next four.

  private void info(byte[] utf8) {
    listener.info(text(utf8));
  }

  private void warn(byte[] utf8) {
    listener.warn(text(utf8));
  }

  private void progress(byte[] utf8) {
    listener.progress(text(utf8));
  }

  private void fail(byte[] utf8) {
    failure = text(utf8);
  }

  private static String text(byte[] utf8) {
    return new String(utf8, StandardCharsets.UTF_8);
  }
}
