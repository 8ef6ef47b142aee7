package dev.proze.runner.protocol;

import java.util.ArrayList;
import java.util.List;

/** What a script left. */
public final class Aftermath {
  private final long digest;
  private final long result;
  private final boolean changesStatics;
  private final List<Call> received = new ArrayList<>();
  private final List<Call> answered = new ArrayList<>();
  private final List<String[]> parts = new ArrayList<>();
  private Integer status;

  /**
   * @param digest of its values, and of the calls that its mocks got
   * @param result the digest of its last value
   */
  public Aftermath(long digest, long result, boolean changesStatics) {
    this.digest = digest;
    this.result = result;
    this.changesStatics = changesStatics;
  }

  /** The mock that this statement made got a call. {@code method} ends with its descriptor. */
  public void addReceived(int mock, String method) {
    received.add(new Call(mock, method));
  }

  /** A stub that is not the script's has answered each such call. */
  public void addAnswered(int mock, String method) {
    answered.add(new Call(mock, method));
  }

  /** Each part has its kind, its name and the class of its value. */
  public void setResponse(int code, List<String[]> all) {
    status = code;
    parts.addAll(all);
  }

  void write(Line line) {
    line.beginObject().name("digest").number(digest).name("result").number(result);
    line.name("changesStatics").literal(Boolean.toString(changesStatics));
    write(line.name("received"), received);
    if (!answered.isEmpty()) {
      write(line.name("answered"), answered);
    }
    if (status != null) {
      line.name("response").beginObject().name("status").number(status).name("parts").beginArray();
      parts.forEach(it -> line.beginArray().string(it[0]).string(it[1]).string(it[2]).endArray());
      line.endArray().endObject();
    }
    line.endObject();
  }

  private static void write(Line line, List<Call> calls) {
    line.beginArray();
    calls.forEach(call -> line.beginArray().number(call.mock).string(call.method).endArray());
    line.endArray();
  }

  private static final class Call {
    final int mock;
    final String method;

    Call(int mock, String method) {
      this.mock = mock;
      this.method = method;
    }
  }
}
