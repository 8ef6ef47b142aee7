package dev.proze.runner.compile;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Collections.emptyList;
import static java.util.Collections.singletonList;

import dev.proze.runner.Unavailable;
import dev.proze.runner.protocol.CompileError;
import dev.proze.runner.protocol.Configuration;
import dev.proze.runner.protocol.Job;
import dev.proze.runner.protocol.SourceText;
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
  private final Configuration.Compiler configuration;
  private final CompilerOptions options;
  private final File scratch = new File(System.getProperty("java.io.tmpdir"));
  private StandardJavaFileManager files;

  public Compiler(Configuration.Compiler configuration) {
    if (javac == null) {
      throw new Unavailable("this Java has no compiler. Run the build on a JDK, not a JRE");
    }
    this.configuration = configuration;
    options = new CompilerOptions(configuration);
  }

  public void warmUp() throws IOException {
    Source source = new Source(configuration.sourceRoot, "WarmUp.java", WARM_UP_SOURCE);
    run(singletonList(source), scratch, options.of(8, false));
  }

  /** Gives every error. If there is one, no new class file is left behind. */
  public List<CompileError> compile(Job.Compile job) throws IOException {
    List<Source> sources = new ArrayList<>();
    for (SourceText source : job.sources) {
      sources.add(new Source(configuration.sourceRoot, source.path, source.text));
    }
    List<CompileError> errors = run(sources, job.outputDir, options.of(job));
    if (findsAmbiguity(errors) && options.hideNewerApi()) {
      files = null;
      errors = run(sources, job.outputDir, options.of(job));
    }
    return errors;
  }

  private List<CompileError> run(List<Source> sources, File output, List<String> arguments)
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
    List<CompileError> errors = new ArrayList<>();
    for (Diagnostic<? extends JavaFileObject> found : diagnostics.getDiagnostics()) {
      boolean isWarning =
          found.getKind() == Diagnostic.Kind.WARNING
              || found.getKind() == Diagnostic.Kind.MANDATORY_WARNING;
      if (found.getKind() == Diagnostic.Kind.ERROR
          ? !"compiler.err.warnings.and.werror".equals(found.getCode())
          : isWarning && arguments.contains("-Werror")) {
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
      files.setLocation(StandardLocation.CLASS_PATH, configuration.classPath);
      files.setLocation(StandardLocation.SOURCE_PATH, emptyList());
      files.setLocation(StandardLocation.SOURCE_OUTPUT, singletonList(scratch));
      List<File> processors = configuration.processorPath;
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

  private static boolean findsAmbiguity(List<CompileError> errors) {
    return errors.stream().anyMatch(error -> error.message.contains("is ambiguous"));
  }

  private static CompileError error(String file, long line, String message) {
    return new CompileError(file, Math.max(line, 0), message);
  }
}
