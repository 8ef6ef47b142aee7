package dev.proze.runner.protocol;

import java.util.List;

/** Which tests the build runs. */
public final class TestFilter {
  public final List<String> groups;
  public final List<String> excludedGroups;
  public final List<String> suiteFiles;

  TestFilter(Fields fields) {
    groups = fields.strings("groups");
    excludedGroups = fields.strings("excludedGroups");
    suiteFiles = fields.strings("suiteFiles");
  }

  public boolean usesGroups() {
    return !groups.isEmpty() || !excludedGroups.isEmpty();
  }
}
