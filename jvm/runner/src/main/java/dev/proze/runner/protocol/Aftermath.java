package dev.proze.runner.protocol;

import java.util.ArrayList;
import java.util.List;

/** What a script left. */
public final class Aftermath {
  private final long digest;
  private final long result;
  private final boolean changesStatics;
  private final List<Integer> mocks = new ArrayList<>();
  private final List<String> methods = new ArrayList<>();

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
    mocks.add(mock);
    methods.add(method);
  }

  void write(Line line) {
    line.beginObject().name("digest").number(digest).name("result").number(result);
    line.name("changesStatics").literal(Boolean.toString(changesStatics));
    line.name("received").beginArray();
    for (int at = 0; at < mocks.size(); at++) {
      line.beginArray().number(mocks.get(at)).string(methods.get(at)).endArray();
    }
    line.endArray().endObject();
  }
}
