package dev.proze.bridge;

import static java.util.Arrays.asList;
import static java.util.Collections.emptyList;
import static java.util.Collections.singletonList;
import static java.util.Collections.singletonMap;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.HashMap;
import java.util.Map;
import org.junit.jupiter.api.Test;

class RequestTest {
  @Test
  void jsonEscapesWhatWouldEndAString() {
    assertEquals(
        "{\"a\":[\"\\\"\\\\\\u000aé\",true]}", Json.of(singletonMap("a", asList("\"\\\né", true))));
  }

  @Test
  void aBuildsOwnPropertiesAreNoSettings() {
    Map<String, String> properties = new HashMap<>();
    for (String name : asList("proze.rows", "proze.version", "proze.plugin.version", "rows")) {
      properties.put(name, "5");
    }
    assertEquals(singletonMap("rows", "5"), Settings.in(properties));
  }

  @Test
  void missingJUnitJarsMatchThoseThatAreThere() {
    Map<String, String> versions = new HashMap<>();
    assertEquals(emptyList(), new JUnitJars(versions).launcher());

    versions.put("org.junit.platform:junit-platform-commons", "1.9.3");
    versions.put("org.junit.platform:junit-platform-engine", "1.9.2");
    versions.put("org.junit.jupiter:junit-jupiter-api", "5.9.3");
    assertEquals(
        asList(
            "org.junit.platform:junit-platform-launcher:1.9.2",
            "org.junit.jupiter:junit-jupiter-engine:5.9.3"),
        new JUnitJars(versions).launcher());
    assertEquals(singletonList("jupiter"), new JUnitJars(versions).onPlatform());
    versions.put("org.junit.vintage:junit-vintage-engine", "5.9.3");
    assertEquals(asList("jupiter", "junit3", "junit4"), new JUnitJars(versions).onPlatform());
  }
}
