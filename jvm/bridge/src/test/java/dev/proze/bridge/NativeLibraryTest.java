package dev.proze.bridge;

import static java.util.Collections.singletonList;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.File;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

class NativeLibraryTest {
  @TempDir Path folder;

  @Test
  void namesPlatformsAsRustDoes() {
    assertEquals("linux-x86_64", Platform.name("Linux", "amd64", false));
    assertEquals("linux-aarch64-musl", Platform.name("Linux", "aarch64", true));
    assertEquals("macos-aarch64", Platform.name("Mac OS X", "arm64", false));
    assertEquals("windows-x86_64", Platform.name("Windows Server 2022", "amd64", false));
  }

  @Test
  void namesAPlatformThatHasNoLibrary() {
    ProzeException refusal =
        assertThrows(
            ProzeException.class, () -> NativeLibrary.load("aix-ppc64", singletonList(folder)));
    assertTrue(refusal.getMessage().contains("for aix-ppc64. Run `cargo xtask install`"));
  }

  @Test
  @DisabledOnOs(value = OS.WINDOWS, disabledReason = "It cannot delete a loaded library")
  void loadsInTwoClassLoadersAndLeavesNoCopy() throws Exception {
    Path stale = Files.createDirectories(folder.resolve("tools/proze-native-1"));
    Files.createFile(stale.resolve(System.mapLibraryName("proze_ffi")));
    Files.setLastModifiedTime(stale, FileTime.fromMillis(0));

    for (int loader = 0; loader < 2; loader++) {
      assertTrue(refusalInNewLoader(null).contains("no setting '🥐'"));
    }
    for (File file : folder.resolve("tools").toFile().listFiles()) {
      assertFalse(file.getName().startsWith("proze-native"), file.getName());
    }
  }

  @Test
  void turnsToTheTempFolderWhenItsOwnWillNotDo() throws Exception {
    Path notAFolder = Files.createFile(folder.resolve("file"));
    assertTrue(refusalInNewLoader(notAFolder.toString()).contains("no setting '🥐'"));
  }

  /** What the engine says to an unknown setting, in a class loader such as a daemon makes anew. */
  private String refusalInNewLoader(String nativeDir) throws Exception {
    assumeTrue(Engine.class.getResource("native") != null, "`cargo xtask test` builds the library");
    URL[] classes = {locationOf(Engine.class), locationOf(Caller.class)};
    try (URLClassLoader loader = new URLClassLoader(classes, null)) {
      Method call =
          loader.loadClass(Caller.class.getName()).getMethod("call", File.class, String.class);
      return assertThrows(
              InvocationTargetException.class, () -> call.invoke(null, folder.toFile(), nativeDir))
          .getCause()
          .getMessage();
    }
  }

  private static URL locationOf(Class<?> type) {
    return type.getProtectionDomain().getCodeSource().getLocation();
  }

  public static final class Caller {
    public static void call(File folder, String nativeDir) throws ProzeException {
      Request request = new Request("generate", "maven", folder, folder);
      request.settings.put("🥐", "1");
      request.settings.put("nativeDir", nativeDir);
      Engine.run(request, null);
    }
  }
}
