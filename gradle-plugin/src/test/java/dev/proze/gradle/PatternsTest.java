package dev.proze.gradle;

import static org.junit.jupiter.api.Assertions.assertEquals;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PatternsTest {
  @ParameterizedTest
  @CsvSource({
    "**/*Test.class, **/*Test",
    "**/*IT.*, **/*IT",
    "acme/, acme/**/*",
    "acme/**, acme/**/*"
  })
  void paths(String gradle, String surefire) {
    assertEquals(surefire, Patterns.ofPath(gradle));
  }
}
