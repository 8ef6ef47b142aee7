package dev.proze.agent;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.BufferedReader;
import java.io.File;
import java.io.IOException;
import java.io.InputStreamReader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.Paths;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** Runs the fixtures under the built jar. {@code -Dagent.jvm=HOME} picks another Java. */
@Timeout(value = 180, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
abstract class ForkingTest {
  static final Path JAR = Paths.get("target/proze-agent.jar").toAbsolutePath();
  static final Path FIXTURES = Paths.get("src/test/fixtures").toAbsolutePath();
  static final Path TARGETS = FIXTURES.resolve("targets.json");
  static final Path CLASSES = Paths.get("target/fixtures").toAbsolutePath();
  static final Path JVM =
      Paths.get(System.getProperty("agent.jvm", System.getProperty("java.home")));
  static final List<String> SHOPPING =
      Arrays.asList("new [\"ann\"]", "add [\"Aa\",1]", "add [\"BB\",1]");

  private static boolean isCompiled;

  @TempDir Path folder;
  private final List<Process> processes = new ArrayList<>();

  @BeforeAll
  static void compileFixtures() throws IOException {
    if (!isCompiled) {
      Path app = FIXTURES.resolve("acme/App.java");
      javac(CLASSES, "--release", "8", "-Xlint:-options", "-sourcepath", FIXTURES, app);
      isCompiled = true;
    }
  }

  @AfterEach
  void endProcesses() throws InterruptedException {
    for (Process process : processes) {
      process.destroyForcibly().waitFor();
    }
  }

  static void javac(Path output, Object... arguments) throws IOException {
    List<String> all = strings(arguments);
    all.addAll(strings("-proc:none", "-d", Files.createDirectories(output)));
    String[] array = all.toArray(new String[0]);
    assertEquals(0, ToolProvider.getSystemJavaCompiler().run(null, null, null, array));
  }

  static List<String> strings(Object... items) {
    return Stream.of(items).map(String::valueOf).collect(Collectors.toCollection(ArrayList::new));
  }

  /** The home of a Java 8 runtime has no release file. */
  static void assumeJava(int oldest) throws IOException {
    Path release = JVM.resolve("release");
    String text = Files.exists(release) ? new String(Files.readAllBytes(release), UTF_8) : "";
    Matcher version = Pattern.compile("JAVA_VERSION=\"([0-9]+)").matcher(text);
    assumeTrue(version.find() && Integer.parseInt(version.group(1)) >= oldest);
  }

  /** The jars of the test's own class path whose names start like one of these. */
  static String jars(String... prefixes) {
    return Stream.of(System.getProperty("java.class.path").split(File.pathSeparator))
        .filter(jar -> Stream.of(prefixes).anyMatch(new File(jar).getName()::startsWith))
        .collect(Collectors.joining(File.pathSeparator));
  }

  static String agent(String moreOptions) {
    return "-javaagent:" + JAR + "=targets=" + TARGETS + ",out=out," + moreOptions;
  }

  static List<String> javaCommand(Object... arguments) {
    List<String> command = strings(JVM.resolve("bin/java"), "-XX:TieredStopAtLevel=1");
    command.addAll(strings(arguments));
    return command;
  }

  Process start(List<String> command) throws IOException {
    ProcessBuilder builder = new ProcessBuilder(command).directory(folder.toFile());
    builder.environment().remove("JAVA_TOOL_OPTIONS");
    builder.redirectError(ProcessBuilder.Redirect.appendTo(folder.resolve("errors").toFile()));
    processes.add(builder.start());
    return processes.get(processes.size() - 1);
  }

  /** Gives the lines that the command printed. It must end well. */
  List<String> run(List<String> command) throws IOException, InterruptedException {
    Process process = start(command);
    List<String> output = linesOf(process).lines().collect(Collectors.toList());
    assertEquals(0, process.waitFor(), errors());
    return output;
  }

  static BufferedReader linesOf(Process process) {
    return new BufferedReader(new InputStreamReader(process.getInputStream(), UTF_8));
  }

  /** The application must come to its normal end, whatever becomes of the agent. */
  void java(Object... arguments) throws IOException, InterruptedException {
    assertEquals(strings("done"), run(javaCommand(arguments)));
  }

  void play(String scene, String moreOptions) throws IOException, InterruptedException {
    java(agent(moreOptions), "-cp", CLASSES, "acme.App", scene);
  }

  String errors() throws IOException {
    return new String(Files.readAllBytes(folder.resolve("errors")), UTF_8);
  }

  File[] captureFiles() {
    File[] files = folder.resolve("out").toFile().listFiles();
    Arrays.sort(files);
    return files;
  }

  List<String> lines() throws IOException {
    List<String> lines = new ArrayList<>();
    for (File file : captureFiles()) {
      lines.addAll(Files.readAllLines(file.toPath()));
    }
    return lines;
  }

  /** Each as its target and its row, in the order written. */
  List<String> rows() throws IOException {
    return lines().stream()
        .filter(line -> line.contains("\"row\"") && line.endsWith("}"))
        .map(line -> line.replaceAll("\\{\"target\":\"(.*)\",\"row\":(.*),\"origin\".*", "$1 $2"))
        .collect(Collectors.toList());
  }

  static void assertContains(String text, String part) {
    assertTrue(text.contains(part), text);
  }
}
