package dev.proze.runner.trial;

import com.eclipsesource.json.JsonObject;

/** A test method in a probe. */
final class ProbedTest {
  final int id;
  final String className;
  final String framework;
  final String method;
  final String descriptor;
  final int assertions;
  final int slots;

  ProbedTest(JsonObject message) {
    JsonObject type = message.get("class").asObject();
    id = message.get("id").asInt();
    className = type.get("name").asString();
    framework = type.get("framework").asString();
    method = message.get("method").asString();
    descriptor = message.get("descriptor").asString();
    assertions = message.get("assertions").asInt();
    slots = message.get("slots").asInt();
  }
}
