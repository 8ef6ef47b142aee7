package dev.proze.agent;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.File;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;

/** The class loaders and other agents that the agent has to live with. */
class NeighboursTest extends ForkingTest {
  @Test
  void underALoaderThatDelegatesOnlyJava() throws Exception {
    play("isolated", "");
    assertEquals(SHOPPING, rows());
  }

  @Test
  void onTheModulePath() throws Exception {
    assumeJava(9);
    Path descriptor = folder.resolve("module-info.java");
    Files.write(descriptor, "module acme {}".getBytes(UTF_8));
    List<String> sources = strings("--release", "9", descriptor);
    sources.addAll(strings((Object[]) FIXTURES.resolve("acme").toFile().listFiles()));
    javac(folder.resolve("module"), sources.toArray());
    java(agent(""), "-p", "module", "-m", "acme/acme.App", "shop");
    assertEquals(SHOPPING, rows());
  }

  @Test
  void opensNoModuleToTheApplication() throws Exception {
    assertEquals(
        run(javaCommand("-cp", CLASSES, "acme.App", "pry")),
        run(javaCommand(agent(""), "-cp", CLASSES, "acme.App", "pry")));
  }

  @Test
  void inASpringBootJar() throws Exception {
    assumeJava(17);
    Path app = Files.copy(new File(jars("spring-boot-loader")).toPath(), folder.resolve("app.jar"));
    try (FileSystem jar = FileSystems.newFileSystem(app, (ClassLoader) null)) {
      String launcher = "Main-Class: org.springframework.boot.loader.launch.JarLauncher";
      Files.write(jar.getPath("META-INF/MANIFEST.MF"), strings(launcher, "Start-Class: acme.App"));
      Path classes = Files.createDirectories(jar.getPath("BOOT-INF/classes/acme"));
      for (File file : CLASSES.resolve("acme").toFile().listFiles()) {
        Files.copy(file.toPath(), classes.resolve(file.getName()));
      }
    }
    java(agent(""), "-jar", "app.jar", "shop");
    java(agent(""), "-jar", "app.jar", "overriders");
    assertEquals(SHOPPING, rows().subList(0, 3));
    assertEquals("find [\"in a bin\"]", rows().get(3));
  }

  @Test
  void jacocoSeesTheOriginalBytesEvenWhenItComesSecond() throws Exception {
    String jacoco =
        "-javaagent:" + jars("org.jacoco.agent") + "=classdumpdir=seen,includes=acme.Cart";
    java(agent(""), jacoco, "-cp", CLASSES, "acme.App", "shop");
    assertEquals(SHOPPING, rows());
    assertArrayEquals(
        Files.readAllBytes(CLASSES.resolve("acme/Cart.class")),
        Files.readAllBytes(folder.resolve("seen/acme").toFile().listFiles()[0].toPath()));
  }

  @Test
  void mockitoCanRedefineATargetAndItsStubbingIsNoRow() throws Exception {
    assumeJava(11);
    String path =
        String.join(
            File.pathSeparator,
            strings(folder, CLASSES, jars("mockito", "byte-buddy", "objenesis")));
    javac(folder, "--release", "11", "-cp", path, FIXTURES.resolve("mocking/Mocking.java"));
    java(agent(""), "-javaagent:" + jars("mockito-core"), "-cp", path, "Mocking");
    assertEquals(strings("new [\"ann\"]", "add [\"real\",2]"), rows());
  }

  @Test
  void inClassesFromBeforeStackMapFrames() throws Exception {
    Path cart = Files.createDirectories(folder.resolve("old/acme")).resolve("Cart.class");
    byte[] bytes = Files.readAllBytes(CLASSES.resolve("acme/Cart.class"));
    bytes[7] = 48;
    Files.write(cart, bytes);
    java(agent(""), "-cp", "old" + File.pathSeparator + CLASSES, "acme.App", "shop");
    assertEquals(SHOPPING, rows());
  }
}
