package dev.proze.runner.guard;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Collections.singletonList;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.proze.runner.protocol.Value;
import java.net.URI;
import java.util.Arrays;
import java.util.Collections;
import java.util.Optional;
import java.util.Random;
import org.junit.jupiter.api.Test;

class PolicyTest {
  @Test
  void textCharactersAndNamesCountInAnyCase() {
    assertTrue(comesFromRow("/data/my-report.txt", "Report"));
    assertTrue(comesFromRow("/data/x/1", 'X'));
    assertTrue(comesFromRow("/data/renewed", Thread.State.NEW));
    assertTrue(comesFromRow("/data/nan.txt", Double.NaN));
    assertFalse(comesFromRow("/data/box", 'x'));
  }

  @Test
  void aNumberCountsOnlyAsAWholeName() {
    assertTrue(comesFromRow("/data/123", 123));
    assertTrue(comesFromRow("/data/1.5/a", 1.5));
    assertFalse(comesFromRow("/data/1234", 123));
  }

  @Test
  void nullAndBooleansNeverCount() {
    assertFalse(comesFromRow("/data/null", null));
    assertFalse(comesFromRow("/data/true", true));
  }

  @Test
  void aValueCountsAtAnyDepthAndInAnyPlace() {
    Random random = new Random(1);
    Object[] leaves = {
      "Report", "report".getBytes(UTF_8), "report".toCharArray(), URI.create("report"), 123
    };
    for (int round = 0; round < 500; round++) {
      Object telling = leaves[round % leaves.length];
      Object harmless = "tea";
      for (int depth = random.nextInt(7); depth > 0; depth--) {
        int way = random.nextInt(6);
        telling = nested(telling, way);
        harmless = nested(harmless, way);
      }
      assertTrue(comesFromRow("/data/123/report.txt", telling), "round " + round);
      assertFalse(comesFromRow("/data/123/report.txt", harmless), "round " + round);
    }
  }

  private static Object nested(Object value, int way) {
    Object[] ways = {
      new Object[] {"milk", value},
      Arrays.asList(value, null),
      Collections.singleton(value),
      Optional.of(value),
      Collections.singletonMap("key", value),
      Collections.singletonMap(value, true)
    };
    return ways[way];
  }

  private static boolean comesFromRow(String path, Object cell) {
    Policy policy = new Policy();
    policy.setRow(singletonList(Value.of(cell)));
    return policy.comesFromRow(path);
  }
}
