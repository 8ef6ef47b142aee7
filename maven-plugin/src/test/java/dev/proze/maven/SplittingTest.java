package dev.proze.maven;

import static java.util.Arrays.asList;
import static java.util.Collections.singletonList;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import dev.proze.bridge.ProzeException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SplittingTest {
  @Test
  void quotesGroupAndBackslashesStay() throws ProzeException {
    assertEquals(
        asList("-Da=b c", "-Dd=C:\\e\\", "-Df=it's"),
        Arguments.split(" -Da='b c'\n\t-Dd=C:\\e\\ \"-Df=it's\""));
    assertThrows(ProzeException.class, () -> Arguments.split("-Da='b"));
  }

  @ParameterizedTest
  @ValueSource(strings = {"-javaagent:a.jar", "C:\\my files\\a.jar", "it's", "a \"b\" 'c'"})
  void aQuotedArgumentIsReadBackWhole(String argument) throws ProzeException {
    assertEquals(singletonList(argument), Arguments.split(Arguments.quote(argument)));
  }

  @Test
  void aListSplitsAtCommasOutsideRegularExpressions() {
    assertEquals(
        asList("A*", "%regex[B{1,2}[cd].*]", "%regex[E]", "F"),
        PluginConfiguration.split("A*, %regex[B{1,2}[cd].*],%regex[E],,F"));
  }
}
