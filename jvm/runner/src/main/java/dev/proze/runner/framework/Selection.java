package dev.proze.runner.framework;

import com.eclipsesource.json.JsonObject;
import dev.proze.runner.Messages;
import java.util.List;

/** Which tests the build runs. */
final class Selection {
  final List<String> groups;
  final List<String> excludedGroups;
  final List<String> suiteFiles;

  Selection(JsonObject message) {
    groups = Messages.strings(message, "groups");
    excludedGroups = Messages.strings(message, "excludedGroups");
    suiteFiles = Messages.strings(message, "suiteFiles");
  }

  boolean usesGroups() {
    return !groups.isEmpty() || !excludedGroups.isEmpty();
  }
}
