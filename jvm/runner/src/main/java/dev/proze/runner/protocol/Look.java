package dev.proze.runner.protocol;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/** What a trial is to find out about the value at one of its test's sights. */
public final class Look {
  public final int sight;

  /** The declaring class and the name of each method to call in turn. */
  public final List<List<String>> accessors;

  /** An earlier sight whose object it is compared with, or null. */
  public final Integer twin;

  /** Whether a short array or list is to be seen as a value. */
  public final boolean unpacks;

  private Look(Fields fields) {
    unpacks = fields.has("unpacks") && fields.bool("unpacks");
    sight = fields.integer("sight");
    accessors = fields.pairs("accessors");
    twin = fields.isNull("twin") ? null : fields.integer("twin");
  }

  static List<Look> readAll(List<Fields> objects) {
    List<Look> all = new ArrayList<>();
    objects.forEach(fields -> all.add(new Look(fields)));
    return Collections.unmodifiableList(all);
  }
}
