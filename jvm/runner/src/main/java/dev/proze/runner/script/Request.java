package dev.proze.runner.script;

import static dev.proze.runner.script.Library.call;
import static dev.proze.runner.script.Library.callStatic;

import com.eclipsesource.json.Json;
import dev.proze.runner.protocol.Instruction;
import java.util.ArrayList;
import java.util.List;

/** Sends a script's request through MockMvc, MockMvcTester or WebTestClient. */
final class Request {
  private static final String BUILDERS =
      "org.springframework.test.web.servlet.request.MockMvcRequestBuilders";

  private final Object client;
  private final boolean isReactive;
  private Object builder;

  private Request(Object client) {
    this.client = client;
    isReactive = client.getClass().getName().endsWith("WebTestClient");
  }

  static Response send(Instruction instruction, Object[] operands, Host host)
      throws ReflectiveOperationException {
    Request request = new Request(host.field(instruction.type));
    String[] lines =
        instruction.descriptor.isEmpty() ? new String[0] : instruction.descriptor.split("\n");
    List<Object> variables = new ArrayList<>();
    while (variables.size() < lines.length && lines[variables.size()].startsWith("variable")) {
      variables.add(operands[variables.size()]);
    }
    request.begin(instruction.name.split(" ", 2), variables.toArray());
    StringBuilder json = new StringBuilder();
    for (int at = variables.size(); at < lines.length; at++) {
      String[] words = lines[at].split(" ", 2);
      if (words[0].equals("end")) {
        request.setJson(json + words[1]);
      } else if (words[0].equals("json")) {
        json.append(words[1]).append(asJson(operands[at]));
      } else {
        request.add(words[0], words[1], operands[at], host);
      }
    }
    return request.perform();
  }

  private static String asJson(Object value) {
    boolean isBare = value == null || value instanceof Number || value instanceof Boolean;
    return isBare ? String.valueOf(value) : Json.value(asText(value)).toString();
  }

  private static String asText(Object value) {
    return value instanceof Enum ? ((Enum<?>) value).name() : value.toString();
  }

  private void begin(String[] head, Object[] variables) throws ReflectiveOperationException {
    Object method = callStatic("org.springframework.http.HttpMethod", "valueOf", head[0]);
    builder =
        isReactive
            ? call(call(client, "method", method), "uri", head[1], variables)
            : callStatic(BUILDERS, "request", method, head[1], variables);
  }

  private void add(String place, String name, Object value, Host host)
      throws ReflectiveOperationException {
    switch (place) {
      case "parameter":
        call(builder, "param", name, new String[] {asText(value)});
        break;
      case "header":
        call(builder, "header", name, new String[] {asText(value)});
        break;
      case "processor":
        call(builder, "with", value);
        break;
      case "object":
        setJson(isReactive ? value : call(host.field(name), "writeValueAsString", value));
        break;
      default:
        setBody(value);
    }
  }

  private void setJson(Object body) throws ReflectiveOperationException {
    call(
        builder,
        "contentType",
        callStatic("org.springframework.http.MediaType", "valueOf", "application/json"));
    setBody(body);
  }

  private void setBody(Object body) throws ReflectiveOperationException {
    call(builder, isReactive ? "bodyValue" : "content", body);
  }

  private Response perform() throws ReflectiveOperationException {
    return Response.of(isReactive ? call(builder, "exchange") : call(client, "perform", builder));
  }
}
