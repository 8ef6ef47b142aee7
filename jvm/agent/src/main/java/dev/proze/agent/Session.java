package dev.proze.agent;

import dev.proze.agent.config.Options;
import dev.proze.agent.config.TargetList;
import dev.proze.agent.instrument.Transformer;
import dev.proze.agent.record.Recorder;
import java.lang.instrument.Instrumentation;
import java.lang.instrument.UnmodifiableClassException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;

/** One stretch of recording, from start or attach until it is stopped. */
final class Session implements Runnable {
  /** Sessions number their targets apart, so that a late call of an old one is not misfiled. */
  private static int nextTargetNumber;

  private final Instrumentation instrumentation;
  private final Recorder recorder;
  private final Transformer transformer;
  private final long seconds;
  private final CountDownLatch stopped = new CountDownLatch(1);

  private Session(Options options, TargetList list, Instrumentation instrumentation) {
    this.instrumentation = instrumentation;
    recorder = new Recorder(options, list, nextTargetNumber);
    transformer = new Transformer(list.targets, nextTargetNumber);
    seconds = options.seconds;
    nextTargetNumber += list.targets.size();
  }

  static Session start(Options options, TargetList list, Instrumentation instrumentation) {
    Session session = new Session(options, list, instrumentation);
    session.recorder.start();
    // The JVM runs a transformer that can retransform after those that cannot, such as JaCoCo's,
    // whatever their order on the command line. So JaCoCo sees the bytes that it expects.
    instrumentation.addTransformer(session.transformer, true);
    session.retransformLoadedClasses();
    if (options.seconds > 0) {
      Thread timer = new Thread(session, "proze-timer");
      timer.setDaemon(true);
      timer.start();
    }
    return session;
  }

  boolean isRecording() {
    return recorder.isRecording();
  }

  @Override
  public void run() {
    try {
      stopped.await(seconds, TimeUnit.SECONDS);
    } catch (InterruptedException shuttingDown) {
      // Stopping early is the safe reading of an interrupt.
    }
    stop();
  }

  /** Also gives the targets their own code back. */
  synchronized void stop() {
    if (stopped.getCount() > 0) {
      stopped.countDown();
      recorder.stop();
      instrumentation.removeTransformer(transformer);
      retransformLoadedClasses();
      Log.say("stopped recording");
    }
  }

  private void retransformLoadedClasses() {
    List<Class<?>> classes = new ArrayList<>();
    for (Class<?> loaded : instrumentation.getAllLoadedClasses()) {
      if (transformer.mayHoldTarget(loaded) && instrumentation.isModifiableClass(loaded)) {
        classes.add(loaded);
      }
    }
    // One pause for all of them; but one class that the JVM refuses fails the whole batch.
    if (!classes.isEmpty() && retransform(classes.toArray(new Class<?>[0])) != null) {
      for (Class<?> loaded : classes) {
        Throwable failure = retransform(loaded);
        if (failure != null) {
          Transformer.warnOfClass(loaded.getName(), failure);
        }
      }
    }
  }

  private Throwable retransform(Class<?>... classes) {
    try {
      instrumentation.retransformClasses(classes);
      return null;
    } catch (UnmodifiableClassException | RuntimeException | LinkageError | InternalError failure) {
      return failure;
    }
  }
}
