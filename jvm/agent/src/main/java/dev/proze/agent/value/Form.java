package dev.proze.agent.value;

import java.util.Arrays;
import java.util.List;

/** How the objects of one class are read. */
enum Form {
  /** A box or an enum constant. */
  SCALAR,
  /** A value type of the JDK, which a text stands for. */
  NOTATION,
  ARRAY,
  OPTIONAL,
  /** It has quick access by index. */
  LIST,
  COLLECTION,
  MAP,
  RECORD,
  /** Reading it could run the application's code, or wait for its lock. */
  FOREIGN;

  private static final List<String> BOXES =
      names("Boolean Byte Short Character Integer Long Float Double");
  private static final List<String> NOTATIONS =
      names(
          "java.math.BigDecimal java.math.BigInteger java.util.UUID java.net.URI java.util.Locale"
              + " java.lang.Class");

  // Wrappers and views, such as unmodifiableList and keySet, are not here: they may stand before
  // anything.
  // Nor is TreeSet, which may be a range of another set and find its ends by comparing.
  private static final List<String> LISTS =
      names(
          "ArrayList Arrays$ArrayList Collections$EmptyList Collections$SingletonList"
              + " Collections$CopiesList ImmutableCollections$List12 ImmutableCollections$ListN");
  private static final List<String> COLLECTIONS =
      names(
          "LinkedList ArrayDeque HashSet LinkedHashSet RegularEnumSet JumboEnumSet"
              + " Collections$EmptySet Collections$SingletonSet ImmutableCollections$Set12"
              + " ImmutableCollections$SetN ImmutableCollections$SubList"
              + " concurrent.CopyOnWriteArrayList concurrent.CopyOnWriteArraySet"
              + " concurrent.ConcurrentLinkedQueue concurrent.ConcurrentHashMap$KeySetView");
  private static final List<String> MAPS =
      names(
          "HashMap LinkedHashMap TreeMap EnumMap Collections$EmptyMap Collections$SingletonMap"
              + " ImmutableCollections$Map1 ImmutableCollections$MapN concurrent.ConcurrentHashMap");

  private static final ClassValue<Form> OF_CLASS =
      new ClassValue<Form>() {
        @Override
        protected Form computeValue(Class<?> type) {
          return classify(type);
        }
      };

  static Form of(Class<?> type) {
    return OF_CLASS.get(type);
  }

  /** By name, which loads no class. Only the JDK can define one in {@code java.}. */
  private static Form classify(Class<?> type) {
    String name = type.getName();
    String inUtil = name.startsWith("java.util.") ? name.substring("java.util.".length()) : "";
    if (type.isArray()) {
      return ARRAY;
    } else if (Enum.class.isAssignableFrom(type)
        || name.startsWith("java.lang.") && BOXES.contains(name.substring("java.lang.".length()))) {
      return SCALAR;
    } else if (NOTATIONS.contains(name)
        || name.lastIndexOf('.') == "java.time".length()
            && name.startsWith("java.time.")
            && !name.contains("$")
        || java.nio.charset.Charset.class.isAssignableFrom(type)) {
      return NOTATION;
    } else if (LISTS.contains(inUtil)) {
      return LIST;
    } else if (COLLECTIONS.contains(inUtil)) {
      return COLLECTION;
    } else if (MAPS.contains(inUtil)) {
      return MAP;
    } else if (inUtil.equals("Optional")) {
      return OPTIONAL;
    }
    Class<?> parent = type.getSuperclass();
    return parent != null && parent.getName().equals("java.lang.Record") ? RECORD : FOREIGN;
  }

  private static List<String> names(String words) {
    return Arrays.asList(words.split(" "));
  }
}
