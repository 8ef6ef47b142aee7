package dev.proze.bridge;

import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.Paths;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.TimeUnit;

/** Loads the engine once for each class loader, from a file that no other loader uses. */
final class NativeLibrary {
  private static final String PREFIX = "proze-native-";
  private static final long STALE_MILLIS = TimeUnit.MINUTES.toMillis(5);

  private static boolean loaded;

  private NativeLibrary() {}

  static synchronized void load(Path folder) throws ProzeException {
    if (!loaded) {
      // Either may be mounted noexec.
      Path temp = Paths.get(System.getProperty("java.io.tmpdir"));
      load(Platform.current(), Arrays.asList(folder, temp));
      loaded = true;
    }
  }

  static void load(String platform, List<Path> folders) throws ProzeException {
    String library = System.mapLibraryName("proze_ffi");
    String resource = "native/" + platform + "/" + library;
    if (NativeLibrary.class.getResource(resource) == null) {
      throw new ProzeException(
          "this build of proze has no native library for "
              + platform
              + ". Run `cargo xtask install` in a checkout of proze on that platform");
    }
    StringBuilder causes = new StringBuilder();
    for (Path folder : folders) {
      try {
        loadCopy(resource, library, folder);
        return;
      } catch (IOException | UnsatisfiedLinkError e) {
        causes.append(causes.length() == 0 ? "" : "; ").append(e);
      }
    }
    throw new ProzeException(
        "cannot load the native library for "
            + platform
            + " ("
            + causes
            + "). Set proze.nativeDir to a writable folder that is not mounted noexec, or run"
            + " `cargo xtask install` on this system if its C library is too old");
  }

  private static void loadCopy(String resource, String library, Path folder) throws IOException {
    sweep(Files.createDirectories(folder));
    // A folder of its own keeps other users of a shared temp folder away from the file.
    Path own = Files.createTempDirectory(folder, PREFIX);
    Path copy = own.resolve(library).toAbsolutePath();
    try (InputStream in = Resources.open(resource)) {
      Files.copy(in, copy);
      System.load(copy.toString());
    } finally {
      delete(own.toFile());
    }
  }

  /** Windows will not delete a loaded library, so a later run does. */
  private static void sweep(Path folder) {
    File[] copies = folder.toFile().listFiles((parent, name) -> name.startsWith(PREFIX));
    for (File copy : copies == null ? new File[0] : copies) {
      boolean stale = copy.lastModified() < System.currentTimeMillis() - STALE_MILLIS;
      if (stale && !Files.isSymbolicLink(copy.toPath())) {
        delete(copy);
      }
    }
  }

  private static void delete(File own) {
    new File(own, System.mapLibraryName("proze_ffi")).delete();
    own.delete();
  }
}
