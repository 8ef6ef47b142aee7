package dev.proze.agent.value;

import java.lang.reflect.Array;
import java.lang.reflect.Field;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Date;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;

/** Goes through one of the application's values, within limits and without running its code. */
abstract class Walk {
  /** A record's accessors may be the application's own, so its fields are read. */
  private static final ClassValue<Layout> RECORDS =
      new ClassValue<Layout>() {
        @Override
        protected Layout computeValue(Class<?> type) {
          return Layout.of(type, false);
        }
      };

  /** In characters: about what a byte or an element takes in a test's source. */
  private static final int ELEMENT = 8;

  private final int largest;
  private final int deepest;

  /** The objects that it is inside of, by their depth, to tell a reference back to one. */
  private Object[] holders;

  /** Null where no objects are read. */
  private final PlainClasses plain;

  /** In characters, so far. */
  int size;

  Walk(int largest, int deepest, PlainClasses plain) {
    this.largest = largest;
    this.deepest = deepest;
    this.plain = plain;
  }

  /** Takes null, a box or an enum constant. */
  abstract void scalar(Object value);

  abstract void text(String text);

  abstract void bytes(byte[] bytes);

  /** Takes an array of numbers or flags. */
  abstract void primitives(Object array);

  /** Its parts follow, and then {@link #close}. */
  abstract void open(Cell.Kind kind);

  /** Comes before each component of a record, and each field of an object. */
  abstract void name(String name);

  abstract void close();

  /** Takes back whatever it has got of the field that was last named. */
  abstract void leaveOut(Obstacle obstacle);

  /** Gives null if it got through. */
  final Obstacle over(Object value) {
    try {
      return visit(value, 0);
    } catch (IllegalAccessException closed) {
      return Obstacle.FOREIGN;
    } catch (RuntimeException raced) {
      return Obstacle.CHANGING;
    }
  }

  private Obstacle visit(Object value, int depth) throws IllegalAccessException {
    if (value instanceof String) {
      return visitText((String) value);
    }
    Form form =
        value == null
            ? Form.SCALAR
            : value.getClass() == ArrayList.class ? Form.LIST : Form.of(value.getClass());
    if (form == Form.SCALAR) {
      scalar(value);
      return null;
    } else if (form == Form.NOTATION) {
      return visitNotation(value);
    } else if (form == Form.FOREIGN) {
      return plain == null ? Obstacle.FOREIGN : visitObject(value, depth);
    } else if (depth >= deepest) {
      return Obstacle.DEPTH;
    } else if (form == Form.ARRAY && !(value instanceof Object[])) {
      return visitPrimitives(value);
    }
    open(
        form == Form.MAP
            ? Cell.Kind.ENTRIES
            : form == Form.RECORD ? Cell.Kind.COMPONENTS : Cell.Kind.ITEMS);
    Obstacle obstacle = visitParts(value, form, depth + 1);
    close();
    return obstacle;
  }

  private Obstacle visitParts(Object value, Form form, int depth) throws IllegalAccessException {
    switch (form) {
      case ARRAY:
        return visitArray((Object[]) value, depth);
      case OPTIONAL:
        return ((Optional<?>) value).isPresent() ? visit(((Optional<?>) value).get(), depth) : null;
      case LIST:
        return visitList((List<?>) value, depth);
      case COLLECTION:
        return visitCollection((Collection<?>) value, depth);
      case MAP:
        return visitMap((Map<?, ?>) value, depth);
      default:
        return visitRecord(value, depth);
    }
  }

  private boolean takesElements(int count) {
    return count <= largest / ELEMENT && takes(count * ELEMENT);
  }

  private boolean takes(int more) {
    boolean fits = more <= largest - size;
    size += fits ? more : 0;
    return fits;
  }

  private Obstacle visitText(String text) {
    if (!takes(text.length())) {
      return Obstacle.LENGTH;
    }
    text(text);
    return null;
  }

  private Obstacle visitNotation(Object value) {
    Object digits = value instanceof BigDecimal ? ((BigDecimal) value).unscaledValue() : value;
    if (digits instanceof BigInteger && ((BigInteger) digits).bitLength() > 3L * largest) {
      return Obstacle.LENGTH;
    } else if (value instanceof Class) {
      return visitText(((Class<?>) value).getTypeName());
    } else if (value instanceof Locale) {
      return visitText(((Locale) value).toLanguageTag());
    }
    return visitText(value instanceof Charset ? ((Charset) value).name() : value.toString());
  }

  private Obstacle visitPrimitives(Object array) {
    if (array instanceof char[]
        ? !takes(((char[]) array).length)
        : !takesElements(Array.getLength(array))) {
      return Obstacle.LENGTH;
    } else if (array instanceof byte[]) {
      bytes((byte[]) array);
    } else if (array instanceof char[]) {
      text(new String((char[]) array));
    } else {
      primitives(array);
    }
    return null;
  }

  private Obstacle visitArray(Object[] array, int depth) throws IllegalAccessException {
    Obstacle obstacle = takesElements(array.length) ? null : Obstacle.LENGTH;
    for (int at = 0; obstacle == null && at < array.length; at++) {
      obstacle = visit(array[at], depth);
    }
    return obstacle;
  }

  private Obstacle visitList(List<?> list, int depth) throws IllegalAccessException {
    int length = list.size();
    Obstacle obstacle = takesElements(length) ? null : Obstacle.LENGTH;
    for (int at = 0; obstacle == null && at < length; at++) {
      obstacle = visit(list.get(at), depth);
    }
    return obstacle == null && list.size() != length ? Obstacle.CHANGING : obstacle;
  }

  /** Counts as it goes, since some collections have to count to tell their size. */
  private Obstacle visitCollection(Collection<?> all, int depth) throws IllegalAccessException {
    for (Object element : all) {
      Obstacle obstacle = takesElements(1) ? visit(element, depth) : Obstacle.LENGTH;
      if (obstacle != null) {
        return obstacle;
      }
    }
    return null;
  }

  private Obstacle visitMap(Map<?, ?> map, int depth) throws IllegalAccessException {
    for (Map.Entry<?, ?> entry : map.entrySet()) {
      Obstacle obstacle = takesElements(1) ? visit(entry.getKey(), depth) : Obstacle.LENGTH;
      obstacle = obstacle == null ? visit(entry.getValue(), depth) : obstacle;
      if (obstacle != null) {
        return obstacle;
      }
    }
    return null;
  }

  private Obstacle visitRecord(Object value, int depth) throws IllegalAccessException {
    Layout layout = RECORDS.get(value.getClass());
    Obstacle obstacle =
        layout == null
            ? Obstacle.FOREIGN
            : takesElements(layout.fields.length) ? null : Obstacle.LENGTH;
    for (int at = 0; obstacle == null && at < layout.fields.length; at++) {
      name(layout.fields[at].getName());
      obstacle = visit(layout.fields[at].get(value), depth);
    }
    return obstacle;
  }

  /** A field that cannot be read is left out, and the others stand. */
  private Obstacle visitObject(Object value, int depth) throws IllegalAccessException {
    Layout layout = plain.layoutOf(value.getClass());
    if (layout == null && value.getClass() == Date.class) {
      scalar(((Date) value).getTime());
      return null;
    } else if (layout == null) {
      return Obstacle.FOREIGN;
    } else if (depth >= deepest || isHolder(value, depth)) {
      return Obstacle.DEPTH;
    } else if (!takesElements(layout.fields.length)) {
      return Obstacle.LENGTH;
    }
    open(Cell.Kind.FIELDS);
    if (layout.name != null) {
      name("class");
      text(layout.name);
    }
    for (Field field : layout.fields) {
      name(field.getName());
      Obstacle obstacle = visit(field.get(value), depth + 1);
      if (obstacle != null) {
        leaveOut(obstacle);
      }
    }
    close();
    holders[depth] = null;
    return null;
  }

  /** If not, it is one from now on. */
  private boolean isHolder(Object value, int depth) {
    holders = holders == null ? new Object[deepest] : holders;
    for (int outer = 0; outer < depth; outer++) {
      if (holders[outer] == value) {
        return true;
      }
    }
    holders[depth] = value;
    return false;
  }
}
