package dev.proze.agent.config;

import java.io.File;
import java.util.ArrayList;
import java.util.List;

/** Where a test JVM finds the project's own files, and how much of them it reads. */
public final class Project {
  public final List<File> classFolders;
  public final List<File> sourceFolders;
  public final int largestFile;
  public final int mostBytes;

  Project(Fields fields, File listFolder) {
    classFolders = resolve(fields.list("classes", String.class), listFolder);
    sourceFolders = resolve(fields.list("sources", String.class), listFolder);
    largestFile = fields.number("largestFile");
    mostBytes = fields.number("mostBytes");
  }

  /** By name, as the engine made them: the list's folder may be a link to somewhere else. */
  private static List<File> resolve(List<String> paths, File listFolder) {
    List<File> folders = new ArrayList<>();
    for (String path : paths) {
      folders.add(new File(new File(listFolder, path).toURI().normalize()));
    }
    return folders;
  }
}
