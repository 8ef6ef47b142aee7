package dev.proze.agent;

import dev.proze.agent.config.Options;
import dev.proze.agent.config.TargetList;
import java.io.File;
import java.io.IOException;
import java.lang.reflect.InvocationTargetException;
import java.net.URL;
import java.net.URLClassLoader;

/** {@code java -jar proze-agent.jar PID OPTIONS}: starts or stops recording in a running JVM. */
public final class Attach {
  private static final String VIRTUAL_MACHINE = "com.sun.tools.attach.VirtualMachine";

  private Attach() {}

  public static void main(String[] arguments) {
    if (arguments.length != 2 || !arguments[0].matches("[1-9][0-9]*")) {
      Log.say("to record in a running JVM: java -jar proze-agent.jar PID " + Options.EXAMPLE);
      Log.say("to stop: java -jar proze-agent.jar PID stop");
      System.exit(2);
    }
    try {
      load(arguments[0], arguments[1].equals(Agent.STOP) ? Agent.STOP : checked(arguments[1]));
      Log.say("sent to JVM " + arguments[0] + ", which reports any fault on its standard error");
      return;
    } catch (IllegalArgumentException badInput) {
      Log.say(badInput.getMessage());
    } catch (InvocationTargetException failure) {
      Log.say(
          "cannot attach to "
              + arguments[0]
              + " ("
              + failure.getCause()
              + "). Check that it is a JVM of the same user that allows attaching");
    } catch (IOException | ReflectiveOperationException failure) {
      Log.say("cannot attach (" + failure + "). Run this with a JDK's java, not a JRE's");
    }
    System.exit(1);
  }

  /** Faults are easier to see here than in the other JVM, whose working directory also differs. */
  private static String checked(String arguments) {
    Options options = Options.parse(arguments);
    TargetList.read(options.targets);
    return options.withAbsolutePaths();
  }

  private static void load(String pid, String options)
      throws IOException, ReflectiveOperationException {
    // Java 8 keeps the attach API in a jar of its own.
    URL tools = new File(System.getProperty("java.home"), "../lib/tools.jar").toURI().toURL();
    try (URLClassLoader loader = new URLClassLoader(new URL[] {tools})) {
      Class<?> type = loader.loadClass(VIRTUAL_MACHINE);
      Object machine = type.getMethod("attach", String.class).invoke(null, pid);
      try {
        type.getMethod("loadAgent", String.class, String.class)
            .invoke(machine, HookInstaller.agentJar().getPath(), options);
      } catch (InvocationTargetException failure) {
        // Java 8 and its successors each take the other's "it worked" for a failure.
        String message = String.valueOf(failure.getCause().getMessage());
        if (!message.matches("(.*: )?0|Non-numeric value found.*")) {
          throw failure;
        }
      } finally {
        type.getMethod("detach").invoke(machine);
      }
    }
  }
}
