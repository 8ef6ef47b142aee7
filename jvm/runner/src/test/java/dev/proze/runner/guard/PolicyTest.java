package dev.proze.runner.guard;

import static java.util.Collections.singletonList;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.proze.runner.protocol.Value;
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

  private static boolean comesFromRow(String path, Object cell) {
    Policy policy = new Policy();
    policy.setRow(singletonList(Value.of(cell)));
    return policy.comesFromRow(path);
  }
}
