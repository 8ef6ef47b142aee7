package dev.proze.runner;

import com.eclipsesource.json.Json;
import com.eclipsesource.json.JsonObject;
import com.eclipsesource.json.JsonValue;
import dev.proze.runner.compile.Compiler;
import dev.proze.runner.coverage.Coverage;
import dev.proze.runner.framework.Drivers;
import dev.proze.runner.guard.Guard;
import dev.proze.runner.load.ClassSwap;
import dev.proze.runner.load.ProbeRewriter;
import dev.proze.runner.load.QuietAssertions;
import dev.proze.runner.suite.SuiteJob;
import dev.proze.runner.suite.VerifyJob;
import dev.proze.runner.trial.BaselineJob;
import dev.proze.runner.trial.BatchJob;
import dev.proze.runner.trial.WarmUpJob;
import dev.proze.runner.watch.Watchdog;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;

/** Serves the engine's requests, one at a time. The first one configures the JVM. */
public final class Main {
  private Compiler compiler;

  private Main() {}

  public static void main(String[] arguments) {
    Channel.open();
    try {
      Main main = new Main();
      main.configure(Channel.receive());
      Channel.send("ready");
      ClassLoader loader = Thread.currentThread().getContextClassLoader();
      while (true) {
        JsonObject request = Channel.receive();
        Channel.detachStandardStreams();
        Thread.currentThread().setContextClassLoader(loader);
        main.serve(request);
      }
    } catch (ThreadDeath | OutOfMemoryError causedByATest) {
      Exit.halt();
    } catch (Throwable thrown) {
      StringWriter trace = new StringWriter();
      thrown.printStackTrace(new PrintWriter(trace));
      boolean explained = thrown instanceof Unavailable;
      Channel.send("fatal", Json.value(explained ? thrown.getMessage() : trace.toString()));
    } finally {
      Exit.halt();
    }
  }

  private void configure(JsonObject configuration) {
    JsonValue value;
    if ((value = configuration.get("classPath")) != null) {
      System.setProperty("java.class.path", value.asString());
    }
    if ((value = configuration.get("compiler")) != null) {
      compiler = new Compiler(value.asObject());
    }
    if ((value = configuration.get("selection")) != null) {
      Drivers.configure(value.asObject());
    }
    if ((value = configuration.get("coverage")) != null) {
      Coverage.install(value.asObject());
    }
    if ((value = configuration.get("probes")) != null) {
      QuietAssertions.install();
      JsonObject probes = value.asObject();
      ClassSwap.install(probes.get("dir").asString(), new ProbeRewriter(probes));
    }
    if ((value = configuration.get("guard")) != null) {
      Watchdog.start(configuration.get("patienceMillis").asLong());
      Guard.install(value.asObject());
    }
  }

  private void serve(JsonObject request) throws IOException {
    String job = request.get("job").asString();
    switch (job) {
      case "warmUp":
        if (compiler == null) {
          new WarmUpJob().run();
        } else {
          compiler.warmUp();
        }
        return;
      case "compile":
        Channel.queue("errors", compiler.compile(request));
        break;
      case "suite":
        new SuiteJob(request).run();
        break;
      case "baseline":
        new BaselineJob(request).run();
        break;
      case "batch":
        new BatchJob(request).run();
        break;
      case "verify":
        new VerifyJob(request).run();
        break;
      default:
        throw new Unavailable("it does not know the job " + job + ". Install proze again");
    }
    Channel.send("done");
  }
}
