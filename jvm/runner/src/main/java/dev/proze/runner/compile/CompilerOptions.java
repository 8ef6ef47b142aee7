package dev.proze.runner.compile;

import dev.proze.runner.protocol.Configuration;
import dev.proze.runner.protocol.Job;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import javax.lang.model.SourceVersion;

/** The arguments for javac: ours, and those of the build's that the engine kept. */
final class CompilerOptions {
  private static final int JDK = SourceVersion.latestSupported().ordinal();
  private static final int OLDEST_LEVEL = JDK >= 20 ? 8 : JDK >= 12 ? 7 : 6;
  private static final List<String> QUIET = Arrays.asList("-nowarn", "-Xlint:none");

  private static final List<String> FIXED =
      Arrays.asList(
          "-g",
          "-implicit:none",
          "-Xmaxerrs",
          "1000000",
          // Analyse every class, errors or not, before the first is written.
          "-XDcompilePolicy=simple",
          JDK == 8 ? "-XDshouldStopPolicyIfError=FLOW" : "-XDshould-stop.ifError=FLOW",
          // Spares each worker the linking of a call site for every concatenation.
          "-XDstringConcat=inline");

  private final List<String> fromBuild;
  private boolean hidesNewerApi;

  CompilerOptions(Configuration.Compiler configuration) {
    fromBuild = configuration.arguments;
    if (configuration.otherJdk) {
      hideNewerApi();
    }
  }

  /**
   * Compiles against the API of the language level from now on, and says whether that is a change.
   * It is not the default, since many builds set an old level and use a newer API.
   */
  boolean hideNewerApi() {
    boolean changes = !hidesNewerApi && JDK > 8 && !fromBuild.contains("--add-exports");
    hidesNewerApi |= changes;
    return changes;
  }

  List<String> of(Job.Compile job) {
    if (job.asBuilt == null) {
      return of(job.level, job.runProcessors);
    }
    List<String> options = ofLevel(job.level, true);
    options.addAll(job.asBuilt);
    // Its other files, and what they warn of, are not part of this compilation.
    options.add("-Xlint:-options,-path,-processing");
    return options;
  }

  List<String> of(int level, boolean runsProcessors) {
    List<String> options = new ArrayList<>(QUIET);
    options.addAll(ofLevel(level, runsProcessors));
    return options;
  }

  private List<String> ofLevel(int wantedLevel, boolean runsProcessors) {
    boolean previews = fromBuild.contains("--enable-preview");
    int lowest = previews ? JDK : fromBuild.contains("--add-exports") ? 9 : OLDEST_LEVEL;
    String level = String.valueOf(Math.min(JDK, Math.max(lowest, wantedLevel)));
    List<String> options = new ArrayList<>(FIXED);
    options.addAll(fromBuild);
    options.addAll(
        hidesNewerApi
            ? Arrays.asList("--release", level)
            : Arrays.asList("-source", level, "-target", level));
    if (!runsProcessors) {
      options.add("-proc:none");
    } else if (JDK >= 21) {
      options.add("-proc:full");
    }
    return options;
  }
}
