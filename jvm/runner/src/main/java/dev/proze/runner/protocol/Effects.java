package dev.proze.runner.protocol;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.List;

/** What an unchanged test did outside its scratch space. Each list is sorted. */
public final class Effects {
  public final List<String> written;
  public final List<String> endpoints;
  public final List<String> commands;

  public Effects(
      Collection<String> written, Collection<String> endpoints, Collection<String> commands) {
    this.written = sorted(written);
    this.endpoints = sorted(endpoints);
    this.commands = sorted(commands);
  }

  Effects(Fields fields) {
    this(fields.strings("written"), fields.strings("endpoints"), fields.strings("commands"));
  }

  void write(Line line) {
    line.beginObject().name("written").strings(written);
    line.name("endpoints").strings(endpoints);
    line.name("commands").strings(commands).endObject();
  }

  private static List<String> sorted(Collection<String> strings) {
    List<String> copy = new ArrayList<>(strings);
    Collections.sort(copy);
    return Collections.unmodifiableList(copy);
  }
}
