package dev.proze.agent.value;

import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.List;

/** The fields that hold the state of one class's objects. */
final class Layout {
  final Field[] fields;

  /** Null unless its objects say their class. */
  final String name;

  private Layout(List<Field> fields, String name) {
    this.fields = fields.toArray(new Field[0]);
    this.name = name;
  }

  /** Null where its module is closed. */
  static Layout of(Class<?> type, boolean isNamed) {
    List<Field> fields = new ArrayList<>();
    try {
      for (Class<?> owner = type; owner.getClassLoader() != null; owner = owner.getSuperclass()) {
        int position = 0;
        for (Field field : owner.getDeclaredFields()) {
          // Persistence tools weave in fields of their own, named with a dollar sign.
          if ((field.getModifiers() & (Modifier.STATIC | Modifier.TRANSIENT)) == 0
              && !field.isSynthetic()
              && !field.getName().startsWith("$")) {
            field.setAccessible(true);
            fields.add(position++, field);
          }
        }
      }
    } catch (RuntimeException | LinkageError closedModule) {
      return null;
    }
    return new Layout(fields, isNamed ? type.getName() : null);
  }
}
