package dev.proze.agent;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Whatever goes wrong, the application runs as it would without the agent. */
class FaultsTest extends ForkingTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      value = {
        "colour=red         | there is no option 'colour'",
        "rows=many          | 'rows' cannot be 'many'",
        "origin=mars        | 'origin' cannot be 'mars'",
        "out=               | 'out' is missing",
        "out=errors/below   | cannot write to",
        "targets=absent     | cannot read the target list",
        "targets=torn.json  | is not a target list",
        "targets=newer.json | has format 5, and this agent reads up to 4"
      })
  void aBadOptionCostsOneLine(String option, String message) throws Exception {
    Files.write(folder.resolve("torn.json"), "{\"format\":1,\"targets\":[{".getBytes(UTF_8));
    Files.write(folder.resolve("newer.json"), "{\"flag\":true,\"format\":5}".getBytes(UTF_8));
    play("shop", option);
    assertContains(errors(), message);
    assertEquals(1, errors().split("\n").length, errors());
  }

  @Test
  void aRuleThatCannotRunLetsNoRowThrough() throws Exception {
    String rule = "\"rules\":[{\"name\":\"custom\",\"action\":\"drop\",\"pattern\":\"(\"}]";
    String list = new String(Files.readAllBytes(TARGETS), UTF_8).replace("\"rules\":[]", rule);
    Files.write(folder.resolve("list.json"), list.getBytes(UTF_8));
    play("shop", "targets=list.json");
    assertEquals(strings(), rows());
    assertContains(errors(), "cannot screen a row");
  }

  @Test
  @DisabledOnOs(OS.WINDOWS)
  void aFailedWriteKeepsTheRowsBeforeIt() throws Exception {
    List<String> command = strings("sh", "-c", "ulimit -f 16; exec \"$@\"", "sh");
    command.addAll(javaCommand("-XX:-UsePerfData", agent(""), "-cp", CLASSES, "acme.App", "flood"));
    assertEquals(strings("done"), run(command));
    assertEquals(strings("price [0]", "price [1]"), rows().subList(0, 2));
    assertContains(errors(), "stopped recording: cannot write");
    assertEquals(1, errors().split("\n").length, errors());
  }

  @Test
  void aClassThatCannotBeReadIsLeftAlone() throws Exception {
    Path cart = Files.createDirectories(folder.resolve("future/acme")).resolve("Cart.class");
    byte[] bytes = Files.readAllBytes(CLASSES.resolve("acme/Cart.class"));
    bytes[7] = 127;
    Files.write(cart, bytes);
    String path = "future" + File.pathSeparator + CLASSES;
    List<String> output = run(javaCommand(agent(""), "-cp", path, "acme.App", "loadCart"));
    assertEquals(strings("too new", "done"), output);
    assertContains(errors(), "cannot record in acme.Cart");
  }

  @Test
  void aSecondAgentIsIgnored() throws Exception {
    java(agent(""), agent(""), "-cp", CLASSES, "acme.App", "shop");
    assertEquals(SHOPPING, rows());
    assertContains(errors(), "recording already");
  }
}
