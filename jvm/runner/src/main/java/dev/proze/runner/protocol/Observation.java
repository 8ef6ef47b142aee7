package dev.proze.runner.protocol;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/** What a trial is to find out about one of its test's subjects. */
public final class Observation {
  public final int subject;

  /** The declaring class and the name of each method to call in turn. */
  public final List<List<String>> accessors;

  /** Whether a short array or list is to be seen as a value. */
  public final boolean unpacks;

  private Observation(Fields fields) {
    unpacks = fields.has("unpacks") && fields.bool("unpacks");
    subject = fields.integer("subject");
    accessors = fields.pairs("accessors");
  }

  static List<Observation> readAll(List<Fields> objects) {
    List<Observation> all = new ArrayList<>();
    objects.forEach(fields -> all.add(new Observation(fields)));
    return Collections.unmodifiableList(all);
  }
}
