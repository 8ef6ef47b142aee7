package dev.proze.host;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.Paths;
import java.util.Collections;
import java.util.Map;
import java.util.Properties;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.jar.Attributes;
import java.util.jar.JarOutputStream;
import java.util.jar.Manifest;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.gradle.internal.impldep.org.objectweb.asm.ClassReader;
import org.gradle.internal.impldep.org.objectweb.asm.ClassWriter;
import org.gradle.internal.impldep.org.objectweb.asm.commons.ClassRemapper;
import org.gradle.internal.impldep.org.objectweb.asm.commons.Remapper;
import org.gradle.util.GradleVersion;

/**
 * Makes a folder of jars look like the {@code lib} folder of a Gradle distribution. Gradle looks
 * for each of its parts by file name, while gradle-api has them all in one.
 */
public final class Distribution {
  private static final String DESCRIPTOR = "-classpath.properties";
  private static final String TEST_WORKERS = "0-test-workers.jar";

  private final Path lib;
  private final String version = GradleVersion.current().getVersion();
  private final String api = "gradle-api-" + version + ".jar";
  private final Set<String> realJars = new TreeSet<>(Collections.singleton(TEST_WORKERS));

  private Distribution(Path lib) {
    this.lib = lib;
  }

  public static void main(String[] arguments) throws IOException {
    new Distribution(Paths.get(arguments[0])).complete();
  }

  private void complete() throws IOException {
    try (DirectoryStream<Path> jars = Files.newDirectoryStream(lib)) {
      jars.forEach(jar -> realJars.add(jar.getFileName().toString()));
    }
    Map<String, byte[]> workers = new TreeMap<>();
    try (ZipFile jar = new ZipFile(lib.resolve(api).toFile())) {
      for (ZipEntry entry : Collections.list(jar.entries())) {
        String name = entry.getName();
        try (InputStream content = jar.getInputStream(entry)) {
          if (name.endsWith(DESCRIPTOR)) {
            addModule(name.replace(DESCRIPTOR, ""));
            addLibraries(content);
          } else if (name.matches(".*/internal/tasks/testing/.*\\.class")) {
            workers.put(name, forRealFrameworks(content));
          }
        }
      }
    }
    // Gradle asks for this one although the jar lacks it; builds here fork javac instead.
    addModule("gradle-java-compiler-plugin");
    write(TEST_WORKERS, "", workers);
  }

  private void addModule(String module) throws IOException {
    String descriptor = "projects=\nruntime=" + String.join(",", realJars) + "\n";
    write(
        module + "-" + version + ".jar",
        TEST_WORKERS + " " + api,
        Collections.singletonMap(module + DESCRIPTOR, descriptor.getBytes(StandardCharsets.UTF_8)));
  }

  private void addLibraries(InputStream descriptor) throws IOException {
    Properties module = new Properties();
    module.load(descriptor);
    for (String library : module.getProperty("runtime", "").split(",")) {
      if (!library.isEmpty() && !realJars.contains(library)) {
        write(library, "", Collections.emptyMap());
      }
    }
  }

  /** The jar has moved JUnit and TestNG to packages of its own, where a project's are not. */
  private static byte[] forRealFrameworks(InputStream classFile) throws IOException {
    Remapper movingBack =
        new Remapper() {
          @Override
          public String map(String name) {
            return name.replaceAll(
                "org[./]gradle[./]internal[./]impldep[./](?=(org[./])?(junit|testng|opentest4j))",
                "");
          }

          @Override
          public Object mapValue(Object constant) {
            return constant instanceof String ? map((String) constant) : super.mapValue(constant);
          }
        };
    ClassWriter writer = new ClassWriter(0);
    new ClassReader(classFile).accept(new ClassRemapper(writer, movingBack), 0);
    return writer.toByteArray();
  }

  private void write(String jar, String classPath, Map<String, byte[]> files) throws IOException {
    Manifest manifest = new Manifest();
    manifest.getMainAttributes().put(Attributes.Name.MANIFEST_VERSION, "1.0");
    if (!classPath.isEmpty()) {
      manifest.getMainAttributes().put(Attributes.Name.CLASS_PATH, classPath);
    }
    try (JarOutputStream out =
        new JarOutputStream(Files.newOutputStream(lib.resolve(jar)), manifest)) {
      for (Map.Entry<String, byte[]> file : files.entrySet()) {
        out.putNextEntry(new ZipEntry(file.getKey()));
        out.write(file.getValue());
      }
    }
  }
}
