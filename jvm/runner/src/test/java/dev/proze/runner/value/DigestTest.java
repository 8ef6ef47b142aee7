package dev.proze.runner.value;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class DigestTest {
  static final class Box {
    final Object content;

    Box(Object content) {
      this.content = content;
    }
  }

  private static Map<Integer, Object> large(boolean isReversed) {
    Map<Integer, Object> map = new LinkedHashMap<>();
    for (int at = 0; at < 40; at++) {
      int key = isReversed ? 39 - at : at;
      map.put(key, Arrays.asList(new Box(key), new Box(new Box(-key))));
    }
    return map;
  }

  @Test
  void theOrderOfALargeMapDoesNotCount() {
    assertEquals(Digest.of(large(false)), Digest.of(large(true)));
  }

  @Test
  void aLargePartHidesNoLaterOneThatLiesDeep() {
    Object[] one = {large(false), new Box(new Box(new Box(new Box(new Box("a")))))};
    Object[] other = {large(false), new Box(new Box(new Box(new Box(new Box("b")))))};

    assertNotEquals(Digest.of(one), Digest.of(other));
  }

  @Test
  void aListThatHoldsItselfStillShowsItsOtherElements() {
    List<Object> list = new ArrayList<>();
    list.add(list);
    list.add("a");
    long before = Digest.of(list);

    list.set(1, "b");

    assertNotEquals(before, Digest.of(list));
  }
}
