package dev.proze.agent;

import static java.util.stream.Collectors.joining;
import static java.util.stream.Collectors.toList;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

class WholeValuesTest extends ForkingTest {
  @BeforeAll
  static void compileDepot() throws IOException {
    javac(CLASSES, "--release", "8", "-Xlint:-options", FIXTURES.resolve("acme/Depot.java"));
  }

  @Test
  void writesArraysCollectionsAndValueTypesAndNoOtherArgument() throws Exception {
    playDepot("values");
    assertEquals("{\"proze\":\"capture\",\"format\":2}", lines().get(0));
    assertEquals(
        strings(
            "[null,1,['-a',null]]",
            "[null,2,'é']",
            "[null,3,{'hex':'00ff'}]",
            "[null,4,'a']",
            "[null,5,[[0.5,'NaN'],[]]]",
            "[null,6,{'a':['NEW']}]",
            "[null,7,[[1,[2,1]]]]",
            "[null,8,['1.50','2024-03-01','PT1H30M','Europe/Paris']]",
            "[null,9,['de-DE','UTF-8','java.util.Map$Entry[]']]"),
        rows().stream()
            .map(row -> row.substring("stock ".length()).replace('"', '\''))
            .collect(toList()));
  }

  @Test
  void passesOverWhatItCannotReadWithoutRunningTheApplicationsCode() throws Exception {
    playDepot("hostile");
    assertEquals(
        "foreign foreign foreign foreign foreign foreign depth length length length",
        String.join(" ", reasons()));
    assertEquals(strings("stock [null,11,[\"after\"]]"), rows());
    assertEquals("", errors());
  }

  @Test
  void aCollectionThatAnotherThreadChangesNeverHarmsTheApplication() throws Exception {
    playDepot("race");
    assertEquals("", errors());
    assertTrue(lines().size() > 100, "lines: " + lines().size());
    assertEquals("", reasons().stream().filter(it -> !it.equals("changing")).collect(joining()));
  }

  @Test
  void aLargeValueThatRepeatsStillLetsALaterOneThrough() throws Exception {
    playDepot("repeats");
    assertEquals(2, rows().size());
  }

  @Test
  void arraysThatAreTooLargeAreCountedUpToTheCapAndLeaveTheSampleToOthers() throws Exception {
    playDepot("heavy");
    assertEquals(1999, reasons().size());
    assertEquals("weigh [0,null]", rows().get(0));
    assertTrue(rows().size() > 10, "rows: " + rows().size());
  }

  @Test
  void aListOfFormatOneGivesACaptureOfFormatOne() throws Exception {
    play("shop", "");
    assertEquals("{\"proze\":\"capture\",\"format\":1}", lines().get(0));
  }

  private void playDepot(String scene) throws IOException, InterruptedException {
    java(agent("targets=" + FIXTURES.resolve("depot.json")), "-cp", CLASSES, "acme.Depot", scene);
  }

  private List<String> reasons() throws IOException {
    return lines().stream()
        .filter(it -> it.contains("dropped"))
        .map(it -> it.replaceAll(".*\"dropped\":\"(\\w+).*", "$1"))
        .collect(toList());
  }
}
