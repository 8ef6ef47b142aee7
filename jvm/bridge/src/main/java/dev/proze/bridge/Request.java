package dev.proze.bridge;

import java.io.File;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** One job for the engine. The public fields mirror {@code request.rs}, which documents them. */
public final class Request {
  public final int format = 1;
  public final String goal;
  public final String frontEnd;
  public final File rootDir;
  public final File outputDir;
  public boolean terminal;
  public BuildTool buildTool;
  public final Map<String, String> settings = new TreeMap<>();
  public final Map<String, File> tools = new TreeMap<>();
  public final List<BuildModule> modules = new ArrayList<>();

  public Request(String goal, String frontEnd, File rootDir, File outputDir) {
    this.goal = goal;
    this.frontEnd = frontEnd;
    this.rootDir = rootDir;
    this.outputDir = outputDir;
  }

  /** Whether the user has turned proze off in every module, so that the engine need not load. */
  public boolean isSkipped() {
    return modules.stream().allMatch(module -> Settings.SKIPPED.equals(module.skipReason));
  }

  /** Hands the request to the {@code proze} command, which runs the engine itself. */
  public void writeTo(File file) throws IOException {
    Files.write(file.toPath(), toJson());
  }

  byte[] toJson() {
    return Json.of(this).getBytes(StandardCharsets.UTF_8);
  }
}
