package dev.proze.agent.value;

import java.util.HashSet;
import java.util.List;
import java.util.Set;

/**
 * The project's classes whose objects are read by their fields. A proxy's class is not among them.
 */
public final class PlainClasses {
  private final Set<String> all;
  private final Set<String> named;

  private final ClassValue<Layout> layouts =
      new ClassValue<Layout>() {
        @Override
        protected Layout computeValue(Class<?> type) {
          String name = type.getName();
          return all.contains(name) ? Layout.of(type, named.contains(name)) : null;
        }
      };

  /** Takes binary names. The objects of those that are {@code named} say their class. */
  public PlainClasses(List<String> all, List<String> named) {
    this.all = new HashSet<>(all);
    this.named = new HashSet<>(named);
  }

  /** Null for any other class. */
  Layout layoutOf(Class<?> type) {
    return layouts.get(type);
  }
}
