package dev.proze.agent.privacy;

import dev.proze.agent.config.TargetList;
import dev.proze.agent.value.Cell;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.Set;

/** Screens an object by the names of its fields, just as the engine does. */
public final class ObjectScreen {
  private static final String PERSONAL_NAME = "personal-name";

  private final Screen screen;
  private final SecretNames secrets;
  private final SecretNames personal;
  private final boolean hasPersonalWords;

  public ObjectScreen(TargetList list, Screen screen) {
    this.screen = screen;
    int mostWords = list.holdsWholes() ? list.limit("labelWords") : 0;
    secrets = new SecretNames(list.secretWords, mostWords);
    personal = new SecretNames(list.personalWords, mostWords);
    hasPersonalWords = !list.personalWords.isEmpty();
  }

  /** Changes the value in place, and adds the names of the rules that did to the two sets. */
  public boolean admits(Cell value, Set<String> leftOut, Set<String> replaced) {
    removeSecretFields(value, leftOut);
    String rule = screen.secretIn(value);
    if (rule != null) {
      leftOut.add(rule);
      return false;
    }
    value.walk(
        new Cell.Visitor() {
          @Override
          public void visit(Cell leaf, List<String> labels) {
            if (isPersonal(labels) && putInStandIn(leaf)) {
              replaced.add(PERSONAL_NAME);
            }
          }
        });
    return true;
  }

  private void removeSecretFields(Cell value, Set<String> leftOut) {
    if (value.parts == null) {
      return;
    }
    for (Iterator<Cell> parts = value.parts.iterator(); parts.hasNext(); ) {
      Cell part = parts.next();
      boolean isHarmless =
          part.kind == Cell.Kind.SCALAR && (part.scalar == null || part.scalar instanceof Boolean);
      if (part.name != null
          && !isHarmless
          && secrets.marks(Collections.singletonList(part.name), isWholeNumber(part.scalar))) {
        Cell named = Cell.whole(Cell.Kind.FIELDS, null);
        named.parts.add(part);
        screen.secretIn(named);
        parts.remove();
        leftOut.add(Screen.SECRET_NAME);
      } else {
        removeSecretFields(part, leftOut);
      }
    }
  }

  private boolean isPersonal(List<String> labels) {
    if (labels.isEmpty() || !hasPersonalWords) {
      return false;
    }
    // The key and the class of an address say nothing of a person.
    String own = labels.get(labels.size() - 1);
    List<String> words = personal.wordsOf(own);
    boolean isKey =
        own.equals("class") || !words.isEmpty() && words.get(words.size() - 1).equals("id");
    List<String> telling = isKey ? Collections.singletonList(own) : labels;
    return telling.contains("name") || personal.marks(telling, false);
  }

  private static boolean putInStandIn(Cell leaf) {
    if (leaf.text != null) {
      leaf.text = StandIns.forAny(leaf.text);
    } else if (isWholeNumber(leaf.scalar)) {
      leaf.scalar = StandIns.forNumber(((Number) leaf.scalar).longValue());
    } else if (leaf.scalar instanceof Double || leaf.scalar instanceof Float) {
      leaf.scalar = 0.0;
    } else {
      return false;
    }
    return true;
  }

  private static boolean isWholeNumber(Object value) {
    return value instanceof Short || value instanceof Integer || value instanceof Long;
  }
}
