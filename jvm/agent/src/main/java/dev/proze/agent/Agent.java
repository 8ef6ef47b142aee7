package dev.proze.agent;

import dev.proze.agent.config.Options;
import dev.proze.agent.config.TargetList;
import java.lang.instrument.Instrumentation;

/**
 * Where the JVM starts the agent.
 *
 * <p>The agent uses no lambdas, since linking the first one would add tens of milliseconds to
 * start-up.
 */
public final class Agent {
  static final String STOP = "stop";

  private static Session session;

  private Agent() {}

  public static void premain(String arguments, Instrumentation instrumentation) {
    agentmain(arguments, instrumentation);
  }

  /** Never throws, since that would abort the JVM. */
  public static synchronized void agentmain(String arguments, Instrumentation instrumentation) {
    try {
      if (STOP.equals(arguments)) {
        stop();
      } else if (session != null && session.isRecording()) {
        Log.say("this JVM is recording already, so a second start is ignored");
      } else {
        stop();
        Options options = Options.parse(arguments);
        TargetList list = TargetList.read(options.targets);
        HookInstaller.install(instrumentation);
        session = Session.start(options, list, instrumentation);
      }
    } catch (IllegalArgumentException badInput) {
      Log.say(badInput.getMessage() + ". Nothing is recorded");
    } catch (Throwable failure) {
      Log.say("cannot start (" + failure + "). Nothing is recorded");
    }
  }

  private static void stop() {
    if (session != null) {
      session.stop();
      session = null;
    }
  }
}
