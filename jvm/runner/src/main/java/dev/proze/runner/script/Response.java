package dev.proze.runner.script;

import static dev.proze.runner.script.Library.call;

import com.eclipsesource.json.Json;
import com.eclipsesource.json.JsonObject;
import com.eclipsesource.json.JsonValue;
import com.eclipsesource.json.ParseException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** What a request gave, as the parts that a test could check. */
final class Response {
  private static final String ERRORS = "org.springframework.validation.BindingResult.";
  private static final int MOST_PARTS = 80;
  private static final int MOST_ELEMENTS = 3;

  final int status;

  /** By the kind of each, a blank and its name. */
  final Map<String, Object> parts = new LinkedHashMap<>();

  private Response(Object status) {
    this.status = (Integer) status;
    put("status", "", status);
  }

  /** Takes what {@code perform} or {@code exchange} gives. */
  static Response of(Object sent) throws ReflectiveOperationException {
    return sent.getClass().getName().contains(".reactive.")
        ? ofExchangeResult(call(call(sent, "expectBody"), "returnResult"))
        : ofMvcResult(Library.callFirst(sent, "andReturn", "getMvcResult"));
  }

  private static Response ofMvcResult(Object result) throws ReflectiveOperationException {
    if ((Boolean) call(call(result, "getRequest"), "isAsyncStarted")) {
      throw new UnsupportedOperationException("the response is yet to come");
    }
    Object sent = call(result, "getResponse");
    Response response = new Response(call(sent, "getStatus"));
    Object page = call(result, "getModelAndView");
    if (response.status / 100 == 3) {
      response.put("redirect", "", call(sent, "getRedirectedUrl"));
    } else {
      response.put("header", "Location", call(sent, "getHeader", "Location"));
      response.put("view", "", page == null ? null : call(page, "getViewName"));
    }
    ((Map<?, ?>) call(result, "getFlashMap"))
        .forEach((name, it) -> response.put("flash", name, it));
    if (page == null) {
      response.putBody(call(sent, "getContentType"), call(sent, "getContentAsByteArray"));
    } else {
      response.putModel((Map<?, ?>) call(page, "getModel"));
    }
    return response;
  }

  private static Response ofExchangeResult(Object result) throws ReflectiveOperationException {
    Response response = new Response(call(call(result, "getStatus"), "value"));
    Object headers = call(result, "getResponseHeaders");
    response.put("header", "Location", call(headers, "getFirst", "Location"));
    response.putBody(call(headers, "getContentType"), call(result, "getResponseBody"));
    return response;
  }

  /** The kind and the name of each part, and the class of its value. */
  List<String[]> listing() {
    List<String[]> all = new ArrayList<>();
    parts.forEach(
        (key, value) -> {
          String[] names = key.split(" ", 2);
          Class<?> type = value instanceof List ? List.class : value.getClass();
          all.add(new String[] {names[0], names[1], type.getName()});
        });
    return all;
  }

  private void put(String kind, Object name, Object value) {
    if (value != null && parts.size() < MOST_PARTS) {
      parts.put(kind + " " + name, value);
    }
  }

  private void putModel(Map<?, ?> model) throws ReflectiveOperationException {
    for (Map.Entry<?, ?> attribute : model.entrySet()) {
      String name = String.valueOf(attribute.getKey());
      if (!name.startsWith(ERRORS)) {
        put("model", name, attribute.getValue());
        continue;
      }
      for (Object error : (List<?>) call(attribute.getValue(), "getFieldErrors")) {
        Object field = call(error, "getField");
        // Several errors of one field come in no fixed order.
        if (call(attribute.getValue(), "getFieldErrorCount", field).equals(1)) {
          put("fieldError", name.substring(ERRORS.length()) + "." + field, call(error, "getCode"));
        }
      }
    }
  }

  private void putBody(Object type, Object bytes) {
    String text = bytes == null ? "" : new String((byte[]) bytes, StandardCharsets.UTF_8);
    try {
      if (String.valueOf(type).contains("json")) {
        putJson("$", Json.parse(text));
        return;
      }
    } catch (ParseException noJson) {
      // It is checked as text.
    }
    put("text", "", text.isEmpty() ? null : text);
  }

  private void putJson(String path, JsonValue value) {
    if (value.isObject()) {
      for (JsonObject.Member member : value.asObject()) {
        if (member.getName().matches("\\w+")) {
          putJson(path + "." + member.getName(), member.getValue());
        }
      }
    } else if (value.isArray()) {
      put("json", path + ".length()", value.asArray().size());
      for (int at = 0; at < Math.min(value.asArray().size(), MOST_ELEMENTS); at++) {
        putJson(path + "[" + at + "]", value.asArray().get(at));
      }
    } else if (value.isNumber()) {
      put("json", path, numberOf(value.toString()));
    } else if (!value.isNull()) {
      put("json", path, value.isString() ? value.asString() : (Object) value.asBoolean());
    }
  }

  /** Of the class that a JSON path would give. */
  private static Object numberOf(String digits) {
    if (!digits.matches("-?\\d{1,18}")) {
      return Double.valueOf(digits);
    }
    long number = Long.parseLong(digits);
    return number == (int) number ? (Object) (int) number : (Object) number;
  }
}
