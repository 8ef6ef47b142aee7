package dev.proze.gradle;

import static org.junit.jupiter.api.Assertions.assertEquals;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PatternsTest {
  @ParameterizedTest
  @CsvSource({
    "*Test, **/*Test",
    "Cart*, **/Cart*",
    "acme.CartTest, acme/CartTest",
    "acme.CartTest.adds*, acme/CartTest#adds*",
    "*CartTest.*, **/*CartTest",
    "acme.*, acme/**/*",
    "acme.*Test, acme/**/*Test",
    "*.slow.*, **/slow/**/*",
    "acme.sl*, acme/sl*/**/*"
  })
  void filters(String gradle, String surefire) {
    assertEquals(surefire, Patterns.ofFilter(gradle));
  }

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
