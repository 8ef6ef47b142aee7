package dev.proze.agent;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.nio.file.Files;
import java.util.HashSet;
import java.util.List;
import org.junit.jupiter.api.Test;

class RecordingTest extends ForkingTest {
  @Test
  void writesEachDistinctRowOnceWithItsCallers() throws Exception {
    play("shop", "");
    assertEquals(SHOPPING, rows());
    assertContains(lines().get(2), "\"origin\":\"field\",\"at\":\"acme.App#call:");
    assertContains(lines().get(2), " < acme.App#shop:");
    assertEquals("", errors());
  }

  @Test
  void tellsApartTextsThatDifferInAnyOneCharacter() throws Exception {
    play("nearTwins", "");
    assertEquals(1 + 40 * 41, rows().size());
  }

  @Test
  void recordsOverridesThatTheListDoesNotNameButNoLookalikes() throws Exception {
    play("overriders", "");
    assertEquals(strings("find [\"in a bin\"]"), rows());
  }

  @Test
  void runsNoApplicationCodeSkipsHugeTextAndKeepsAnInterrupt() throws Exception {
    play("hostileText", "");
    assertEquals(
        strings("new [\"ann\"]", "note [\"while interrupted\"]", "note [\"after\"]"), rows());
    assertEquals("{\"target\":\"note\",\"dropped\":\"foreign\"}", lines().get(2));
    assertEquals("{\"target\":\"note\",\"dropped\":\"length\"}", lines().get(3));
  }

  @Test
  void threadsThatRaceLoseAndRepeatNothing() throws Exception {
    play("threads", "");
    assertEquals(1500, rows().size());
    assertEquals(1500, new HashSet<>(rows()).size());
  }

  @Test
  void pastTheCapKeepsTheSameVariedSampleEachTime() throws Exception {
    play("flood", "rows=1000");
    List<String> rows = rows();
    assertTrue(rows.size() > 1000 && rows.size() <= 2000, "rows: " + rows.size());
    assertTrue(rows.contains("price [" + Long.MIN_VALUE + "]"), "a late row of a new shape");
    assertTrue(rows.stream().anyMatch(row -> row.matches("price \\[[6-9][0-9]{5}]")), "late rows");
    long estimate =
        lines().stream()
            .filter(line -> line.contains("capped"))
            .mapToLong(line -> Long.parseLong(line.replaceAll(".*\"capped\":([0-9]+)}", "$1")))
            .sum();
    assertTrue(estimate > 500_000 && estimate < 2_000_000, "estimate: " + estimate);
    assertContains(errors(), "keeping only a sample");

    Files.delete(captureFiles()[0].toPath());
    play("flood", "rows=1000");
    assertEquals(rows, rows());
  }

  @Test
  void samplesEarlyToStayUnderTheDiskCap() throws Exception {
    play("flood", "rows=10000,disk=1");
    assertTrue(captureFiles()[0].length() < (1 << 20) + 200);
    assertTrue(rows().stream().anyMatch(row -> row.matches("price \\[[0-9]{5,}]")), "late rows");
  }

  @Test
  void earlierFilesCountTowardsTheDiskCap() throws Exception {
    play("flood", "rows=1000000,disk=1");
    assertContains(lines().get(lines().size() - 1), "{\"stopped\":\"the cap of 1 MB of disk");
    play("shop", "disk=1");
    assertEquals(1, captureFiles().length);
    assertContains(errors(), "Move them, or raise 'disk'");
  }

  @Test
  void stopsAtTheMemoryCap() throws Exception {
    play("flood", "rows=1000000,memory=1,disk=100");
    assertContains(errors(), "the cap of 1 MB of memory");
    assertTrue(rows().size() > 10_000 && rows().size() < 70_000, "rows: " + rows().size());
  }
}
