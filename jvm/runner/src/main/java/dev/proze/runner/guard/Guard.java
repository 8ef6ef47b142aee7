package dev.proze.runner.guard;

import dev.proze.hook.Hook;
import dev.proze.runner.Exit;
import dev.proze.runner.protocol.Configuration;
import dev.proze.runner.protocol.Effects;
import dev.proze.runner.protocol.Value;
import dev.proze.runner.watch.Abort;
import dev.proze.runner.watch.Attempt;
import java.io.File;
import java.util.List;
import java.util.Map;
import java.util.function.ObjIntConsumer;

/** Stops a row from doing what the unchanged test did not. It guards against accidents only. */
public final class Guard implements ObjIntConsumer<Object[]> {
  private static final Action[] ACTIONS = Action.values();
  private static final Policy POLICY = new Policy();

  private static Leftovers leftovers;

  private final FileGuard files;
  private final NetworkGuard network;
  private final ProcessGuard processes = new ProcessGuard(POLICY);

  private Guard(Configuration.Guard configuration) {
    files = new FileGuard(POLICY, leftovers, configuration);
    network = new NetworkGuard(POLICY, files, configuration.allowNetwork);
  }

  public static void install(Configuration.Guard configuration) {
    leftovers = new Leftovers(configuration);
    Guard guard = new Guard(configuration);
    HookInstaller.install();
    Hook.listen(guard);
  }

  /** For an unchanged test: records what it does. {@code permitted} is what it is known to do. */
  public static void learn(EffectLog into, EffectLog permitted) {
    POLICY.set(into, permitted);
  }

  public static void enforce(EffectLog permitted) {
    POLICY.set(null, permitted);
  }

  /**
   * For a generated class. Its framework may keep files beside it, in a folder that is proze's own.
   */
  public static void enforce(Effects ofOriginals, String classesDir) {
    EffectLog permitted = new EffectLog(ofOriginals);
    permitted.written.add(
        RealPaths.of(classesDir, true).toString().replace(File.separatorChar, '/') + "/");
    enforce(permitted);
  }

  /** From now on, no test is allowed a harmful effect just because it is unchanged. */
  public static void suspectAll() {
    POLICY.suspect();
  }

  public static void setMutated(boolean isMutated) {
    POLICY.isMutated = isMutated;
  }

  /** A test that merely compares two URLs passes so, and can judge a mutant. */
  public static void goOffline() {
    POLICY.isOffline = true;
  }

  /** For another role. A JVM that has run a row or a mutant stays suspect. */
  public static void reset() {
    POLICY.isOffline = false;
    enforce(new EffectLog());
    leftovers.begin(Leftovers.Mode.OFF);
  }

  public static Leftovers leftovers() {
    return leftovers;
  }

  public static void setRow(List<Value> row) {
    POLICY.setRow(row);
  }

  @Override
  public void accept(Object[] subjects, int ordinal) {
    Action action = ACTIONS[ordinal];
    switch (action) {
      case CONNECT:
        network.connect(subjects[0], subjects.length > 1 ? (Integer) subjects[1] : 0);
        break;
      case BIND:
        network.bind(subjects[0], subjects[1]);
        break;
      case LOOK_UP:
        network.lookUp(subjects[0]);
        break;
      case START_PROCESS:
        processes.start((String[]) subjects[0], (Map<?, ?>) subjects[1], (String) subjects[2]);
        break;
      case EXIT:
        // A signal's handler exits too, and must.
        if (Thread.currentThread().getName().matches("SIG\\w+ handler")) {
          Exit.halt();
        }
        throw Attempt.abortCurrent(Abort.calledExit((Integer) subjects[0]));
      default:
        files.check(action, subjects);
    }
  }
}
