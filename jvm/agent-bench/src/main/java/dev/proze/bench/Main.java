package dev.proze.bench;

import java.io.File;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.Paths;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.jacoco.agent.rt.RT;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.results.Result;
import org.openjdk.jmh.results.RunResult;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.ChainedOptionsBuilder;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.TimeValue;
import org.openjdk.jmh.runner.options.VerboseMode;

/**
 * Measures a bare JVM, proze's agent and JaCoCo's in one run.
 *
 * <pre>
 * java -jar proze-agent-bench.jar AGENT_JAR
 * java -jar proze-agent-bench.jar AGENT_JAR TARGETS_JSON CLASS_PATH MAIN_CLASS [ARGUMENT...]
 * </pre>
 *
 * <p>{@code -Drounds=N} sets the number of JMH iterations, and of JVMs in the steady state.
 */
public final class Main {
  private static final int ROUNDS = Integer.getInteger("rounds", 5);
  private static final String BARE = "bare";

  private final Path scratch;

  /** The JVM argument of each contender. */
  private final Map<String, String> agents = new LinkedHashMap<>();

  private Main(String agentJar, Path targets, Path scratch) throws Exception {
    this.scratch = scratch;
    URI jacoco = RT.class.getProtectionDomain().getCodeSource().getLocation().toURI();
    agents.put(BARE, "-Dagent=none");
    agents.put("proze", "-javaagent:" + agentJar + "=targets=" + targets + ",out=" + scratch);
    agents.put(
        "jacoco",
        "-javaagent:" + new File(jacoco) + "=output=none,excludes=*jmh*:*.Calls:*.Workload");
  }

  public static void main(String[] arguments) throws Exception {
    if (arguments.length != 1 && arguments.length < 4) {
      System.err.println("Arguments: AGENT_JAR [TARGETS_JSON CLASS_PATH MAIN_CLASS ARGUMENT...]");
      System.exit(2);
    }
    Path scratch = Files.createTempDirectory("proze-bench");
    try {
      if (arguments.length == 1) {
        Path targets = scratch.resolve("targets.json");
        Files.copy(Main.class.getResourceAsStream("/targets.json"), targets);
        new Main(arguments[0], targets, scratch).measureCalls();
      } else {
        Main main = new Main(arguments[0], Paths.get(arguments[1]), scratch);
        List<String> command = Arrays.asList(arguments).subList(2, arguments.length);
        main.measureFreshJvms("start-up (java -version)", Collections.singletonList("-version"));
        List<String> whole = new ArrayList<>(command);
        whole.add(0, "-cp");
        main.measureFreshJvms("one whole run", whole);
        main.measureSteadyState(command);
      }
      printRowsRecorded(scratch);
    } finally {
      try (Stream<Path> files = Files.walk(scratch)) {
        files.sorted(Comparator.reverseOrder()).map(Path::toFile).forEach(File::delete);
      }
    }
  }

  /** An agent that recorded nothing would look fast. */
  private static void printRowsRecorded(Path scratch) throws IOException {
    long most = 0;
    for (File file : scratch.toFile().listFiles((folder, name) -> name.endsWith(".jsonl"))) {
      most = Math.max(most, Files.readAllLines(file.toPath()).size() - 1);
    }
    System.out.println("The agent recorded up to " + most + " rows in a JVM.");
  }

  private void measureCalls() throws RunnerException {
    for (int threads : new int[] {1, Runtime.getRuntime().availableProcessors()}) {
      for (String call :
          Arrays.asList(
              "seenTextAndNumber",
              "seenNumber",
              "newNumberPastTheCap",
              "seenListOfFiveTexts",
              "seenObjectOfFiveFields",
              "megabytePastTheCap",
              "halfKilobytePastTheCap")) {
        System.out.println(call + ", " + threads + " thread(s)");
        compare(options("Calls." + call).threads(threads));
      }
    }
  }

  /** Each JVM compiles the same code a little otherwise, so every round starts new ones. */
  private void measureSteadyState(List<String> workload) throws IOException {
    List<String> arguments = new ArrayList<>(workload);
    String classPath = System.getProperty("java.class.path");
    arguments.addAll(0, Arrays.asList("-cp", classPath, Workload.class.getName()));
    Map<String, List<String>> commands = new LinkedHashMap<>();
    agents.forEach((name, agent) -> commands.put(name, java(agent, arguments)));
    Map<String, List<Double>> ratios = new LinkedHashMap<>();
    for (int round = 0; round < ROUNDS; round++) {
      Turns.ratios(commands)
          .forEach((name, it) -> ratios.computeIfAbsent(name, key -> new ArrayList<>()).add(it));
    }
    System.out.println("steady state, median of " + ROUNDS + " JVMs");
    ratios.forEach(
        (name, all) ->
            System.out.printf(
                "  %-7s x%.3f  (%.3f to %.3f)%n",
                name, Turns.median(all), Collections.min(all), Collections.max(all)));
  }

  private static ChainedOptionsBuilder options(String benchmark) {
    return new OptionsBuilder()
        .include(benchmark + "$")
        .mode(Mode.AverageTime)
        .timeUnit(TimeUnit.NANOSECONDS)
        .forks(1)
        .warmupIterations(ROUNDS)
        .warmupTime(TimeValue.milliseconds(300))
        .measurementIterations(ROUNDS)
        .measurementTime(TimeValue.seconds(1))
        .addProfiler("gc")
        .shouldFailOnError(true)
        .verbosity(VerboseMode.SILENT);
  }

  private void compare(ChainedOptionsBuilder options) throws RunnerException {
    double bare = 0;
    for (Map.Entry<String, String> agent : agents.entrySet()) {
      RunResult run =
          new Runner(new OptionsBuilder().parent(options.build()).jvmArgs(agent.getValue()).build())
              .runSingle();
      Result<?> time = run.getPrimaryResult();
      bare = agent.getKey().equals(BARE) ? time.getScore() : bare;
      System.out.printf(
          "  %-7s %9.2f +- %.2f %s  %+9.2f  x%.3f  %.2f bytes/op%n",
          agent.getKey(),
          time.getScore(),
          time.getScoreError(),
          time.getScoreUnit(),
          time.getScore() - bare,
          time.getScore() / bare,
          run.getSecondaryResults().get("gc.alloc.rate.norm").getScore());
    }
  }

  /** The contenders take turns, so that a change in load meets all of them. */
  private void measureFreshJvms(String title, List<String> arguments)
      throws IOException, InterruptedException {
    Map<String, List<Long>> times = new LinkedHashMap<>();
    for (int round = 0; round < 3 * ROUNDS; round++) {
      for (Map.Entry<String, String> agent : agents.entrySet()) {
        long millis = time(agent.getValue(), arguments);
        times.computeIfAbsent(agent.getKey(), name -> new ArrayList<>()).add(millis);
      }
    }
    System.out.println(title + ", median of " + 3 * ROUNDS);
    times.values().forEach(Collections::sort);
    int middle = 3 * ROUNDS / 2;
    long bare = times.get(BARE).get(middle);
    times.forEach(
        (name, millis) ->
            System.out.printf(
                "  %-7s %6d ms  %+5d%n", name, millis.get(middle), millis.get(middle) - bare));
  }

  private static List<String> java(String agent, List<String> arguments) {
    List<String> command = new ArrayList<>(arguments);
    String java = Paths.get(System.getProperty("java.home"), "bin", "java").toString();
    command.addAll(0, Arrays.asList(java, agent));
    return command;
  }

  private long time(String agent, List<String> arguments) throws IOException, InterruptedException {
    List<String> command = java(agent, arguments);
    Path log = scratch.resolve("output.txt");
    long start = System.nanoTime();
    Process process =
        new ProcessBuilder(command).redirectErrorStream(true).redirectOutput(log.toFile()).start();
    if (process.waitFor() != 0) {
      throw new IOException(command + " failed: " + Files.readAllLines(log));
    }
    return TimeUnit.NANOSECONDS.toMillis(System.nanoTime() - start);
  }
}
