package dev.proze.runner.protocol;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import org.junit.jupiter.api.Test;

class JobTest {
  @Test
  void anUnknownJobIsRefused() {
    assertRefused("it does not know the job dance", "'dance'");
  }

  @Test
  void aFieldLeftUnreadIsRefusedAtAnyDepth() {
    String problem = "it does not know the field stray";
    assertRefused(problem, "{'suite':{'excluded':[],'listOnly':false,'classes':[]},'stray':0}");
    assertRefused(problem, "{'suite':{'excluded':[],'listOnly':false,'classes':[],'stray':0}}");
    assertRefused(
        problem,
        "{'suite':{'excluded':[],'listOnly':false,'classes':[{'name':'T','framework':'junit4','stray':0}]}}");
  }

  @Test
  void aMissingFieldIsRefused() {
    assertRefused("it was not sent the field classes", "{'suite':{}}");
  }

  private static void assertRefused(String problem, String line) {
    Exception refusal =
        assertThrows(UnreadableMessage.class, () -> Job.parse(line.replace('\'', '"')));
    assertEquals(problem + ". Install proze again", refusal.getMessage());
  }
}
