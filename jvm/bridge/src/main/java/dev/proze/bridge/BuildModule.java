package dev.proze.bridge;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.File;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.io.Serializable;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.TreeMap;

/** One module of a build. The public fields mirror {@code request.rs}, which documents them. */
public final class BuildModule implements Serializable {
  private static final long serialVersionUID = 1;

  public String name;
  public File baseDir;
  public File outputDir;
  public String skipReason;
  public final ArrayList<File> mainSources = new ArrayList<>();
  public final ArrayList<File> testSources = new ArrayList<>();
  public final ArrayList<File> mainClasses = new ArrayList<>();
  public final ArrayList<File> testClasses = new ArrayList<>();
  public final ArrayList<File> siblingClasses = new ArrayList<>();
  public final ArrayList<File> siblingSources = new ArrayList<>();
  public final ArrayList<File> classPath = new ArrayList<>();
  public final ArrayList<File> compileOnlyClassPath = new ArrayList<>();
  public final ArrayList<File> runtimeOnlyClassPath = new ArrayList<>();
  public final ArrayList<File> launcherClassPath = new ArrayList<>();
  public final CompilerSettings compiler = new CompilerSettings();
  public final TestSettings test = new TestSettings();
  public final PitSettings pit = new PitSettings();

  /** How the build configures PIT. */
  public static final class PitSettings implements Serializable {
    private static final long serialVersionUID = 1;

    public final ArrayList<String> targetClasses = new ArrayList<>();
    public final ArrayList<String> excludedClasses = new ArrayList<>();
    public final ArrayList<String> excludedMethods = new ArrayList<>();
    public final ArrayList<String> avoidCallsTo = new ArrayList<>();
  }

  /** How the build compiles its tests. */
  public static final class CompilerSettings implements Serializable {
    private static final long serialVersionUID = 1;

    public File javaHome;
    public String encoding;
    public final ArrayList<String> arguments = new ArrayList<>();
    public final ArrayList<File> processorPath = new ArrayList<>();
  }

  /** How the build runs its tests. */
  public static final class TestSettings implements Serializable {
    private static final long serialVersionUID = 1;

    public File javaHome;
    public final ArrayList<String> jvmArguments = new ArrayList<>();
    public final TreeMap<String, String> systemProperties = new TreeMap<>();
    public boolean setsPropertiesLate;
    public final TreeMap<String, String> environment = new TreeMap<>();
    public File workingDir;
    public final ArrayList<String> includes = new ArrayList<>();
    public final ArrayList<String> excludes = new ArrayList<>();
    public ArrayList<String> listedClasses;
    public final ArrayList<String> nameIncludes = new ArrayList<>();
    public final ArrayList<String> nameExcludes = new ArrayList<>();
    public final ArrayList<String> frameworks = new ArrayList<>();
    public final ArrayList<String> groups = new ArrayList<>();
    public final ArrayList<String> excludedGroups = new ArrayList<>();
    public final ArrayList<File> suiteFiles = new ArrayList<>();
    public boolean useModulePath;
    public boolean forkPerClass;
    public boolean parallelThreads;
    public boolean parallelForks;
  }

  /** A form that passes between tasks, and between the class loaders of one build. */
  public byte[] toBytes() {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ObjectOutputStream out = new ObjectOutputStream(bytes)) {
      out.writeObject(this);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return bytes.toByteArray();
  }

  public static BuildModule fromBytes(byte[] bytes) {
    try (ObjectInputStream in = new ObjectInputStream(new ByteArrayInputStream(bytes))) {
      return (BuildModule) in.readObject();
    } catch (IOException | ClassNotFoundException e) {
      throw new IllegalStateException("Use one version of proze in all modules, and clean", e);
    }
  }
}
