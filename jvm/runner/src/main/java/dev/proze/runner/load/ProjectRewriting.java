package dev.proze.runner.load;

import java.io.File;
import java.util.List;

/** Changes the project's own classes and its tests as they load. */
public abstract class ProjectRewriting extends Rewriting {
  private final List<File> mainDirs;
  private final List<File> otherDirs;

  protected ProjectRewriting(List<File> mainDirs, List<File> otherDirs) {
    this.mainDirs = mainDirs;
    this.otherDirs = otherDirs;
  }

  protected final boolean isMain(String name) {
    return ClassFiles.isIn(mainDirs, name);
  }

  @Override
  protected final boolean wants(String name, byte[] bytes) {
    return isMain(name) || ClassFiles.isIn(otherDirs, name);
  }
}
