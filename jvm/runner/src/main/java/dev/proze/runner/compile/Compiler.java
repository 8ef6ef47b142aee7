package dev.proze.runner.compile;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Collections.emptyList;
import static java.util.Collections.singletonList;

import com.eclipsesource.json.Json;
import com.eclipsesource.json.JsonArray;
import com.eclipsesource.json.JsonObject;
import com.eclipsesource.json.JsonValue;
import dev.proze.runner.Messages;
import dev.proze.runner.Unavailable;
import java.io.File;
import java.io.IOException;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javax.tools.Diagnostic;
import javax.tools.DiagnosticCollector;
import javax.tools.JavaCompiler;
import javax.tools.JavaFileObject;
import javax.tools.StandardJavaFileManager;
import javax.tools.StandardLocation;
import javax.tools.ToolProvider;

/** Compiles sources from memory. One file manager serves all calls, so each jar is indexed once. */
public final class Compiler {
  private static final String WARM_UP_SOURCE =
      "import java.util.*; class WarmUp { @Deprecated String run(List<String> all) {"
          + " try { all.stream().map(s -> s + 1).forEach(new ArrayList<>()::add); }"
          + " catch (Throwable e) { for (String s : all) if (s.length() > 1L) return s; }"
          + " return new Object() {}.toString(); } }";

  private final JavaCompiler javac = ToolProvider.getSystemJavaCompiler();
  private final JsonObject configuration;
  private final CompilerOptions options;
  private final File sourceRoot;
  private final File scratch = new File(System.getProperty("java.io.tmpdir"));
  private StandardJavaFileManager files;

  public Compiler(JsonObject configuration) {
    if (javac == null) {
      throw new Unavailable("this Java has no compiler. Run the build on a JDK, not a JRE");
    }
    this.configuration = configuration;
    options = new CompilerOptions(configuration);
    sourceRoot = new File(configuration.get("sourceRoot").asString());
  }

  public void warmUp() throws IOException {
    Source source = new Source(sourceRoot, "WarmUp.java", WARM_UP_SOURCE);
    run(singletonList(source), scratch, options.of(8, false));
  }

  /** Gives every error. If there is one, no new class file is left behind. */
  public JsonArray compile(JsonObject request) throws IOException {
    List<Source> sources = new ArrayList<>();
    for (JsonValue value : request.get("sources").asArray()) {
      JsonArray source = value.asArray();
      sources.add(new Source(sourceRoot, source.get(0).asString(), source.get(1).asString()));
    }
    File output = new File(request.get("outputDir").asString());
    int level = request.get("level").asInt();
    boolean runsProcessors = request.get("runProcessors").asBoolean();
    JsonArray errors = run(sources, output, options.of(level, runsProcessors));
    if (errors.toString().contains("is ambiguous") && options.hideNewerApi()) {
      files = null;
      errors = run(sources, output, options.of(level, runsProcessors));
    }
    return errors;
  }

  private JsonArray run(List<Source> sources, File output, List<String> arguments)
      throws IOException {
    Set<Path> before = filesIn(output);
    DiagnosticCollector<JavaFileObject> diagnostics = new DiagnosticCollector<>();
    StringWriter log = new StringWriter();
    boolean succeeded = false;
    try {
      succeeded =
          javac.getTask(log, filesFor(output), diagnostics, arguments, null, sources).call();
    } catch (RuntimeException javacOrAProcessorFailed) {
      log.write(javacOrAProcessorFailed.toString());
      files = null;
    }
    JsonArray errors = Json.array();
    for (Diagnostic<? extends JavaFileObject> found : diagnostics.getDiagnostics()) {
      if (found.getKind() == Diagnostic.Kind.ERROR) {
        String file = found.getSource() instanceof Source ? ((Source) found.getSource()).path : "";
        errors.add(error(file, found.getLineNumber(), found.getMessage(Locale.ROOT)));
      }
    }
    if (!succeeded) {
      for (Path written : filesIn(output)) {
        if (!before.contains(written)) {
          Files.delete(written);
        }
      }
      if (errors.isEmpty()) {
        errors.add(error("", 0, log.toString()));
      }
    }
    return errors;
  }

  private StandardJavaFileManager filesFor(File output) throws IOException {
    if (files == null) {
      files = javac.getStandardFileManager(ignored -> {}, Locale.ROOT, UTF_8);
      files.setLocation(StandardLocation.CLASS_PATH, Messages.files(configuration, "classPath"));
      files.setLocation(StandardLocation.SOURCE_PATH, emptyList());
      files.setLocation(StandardLocation.SOURCE_OUTPUT, singletonList(scratch));
      List<File> processors = Messages.files(configuration, "processorPath");
      if (!processors.isEmpty()) {
        files.setLocation(StandardLocation.ANNOTATION_PROCESSOR_PATH, processors);
      }
    }
    files.setLocation(StandardLocation.CLASS_OUTPUT, singletonList(output));
    return files;
  }

  private static Set<Path> filesIn(File dir) throws IOException {
    try (Stream<Path> paths = Files.walk(dir.toPath())) {
      return paths.filter(Files::isRegularFile).collect(Collectors.toSet());
    }
  }

  private static JsonObject error(String file, long line, String message) {
    return Json.object().add("file", file).add("line", Math.max(line, 0)).add("message", message);
  }
}
