package dev.proze.maven;

import dev.proze.bridge.BuildModule;
import dev.proze.bridge.BuildModule.CompilerSettings;
import dev.proze.bridge.Frameworks;
import dev.proze.bridge.JavaHomes;
import dev.proze.bridge.ProzeException;
import java.io.File;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import org.apache.maven.artifact.Artifact;
import org.apache.maven.execution.MavenSession;
import org.apache.maven.project.MavenProject;
import org.apache.maven.toolchain.Toolchain;
import org.apache.maven.toolchain.ToolchainManager;
import org.eclipse.aether.RepositorySystem;

/** Turns a Maven project into a module of the request. */
final class ModuleReader {
  private static final String COMPILER = "org.apache.maven.plugins:maven-compiler-plugin";

  private static final String PIT = "org.pitest:pitest-maven";

  private final MavenSession session;
  private final RepositorySystem repositories;
  private final ToolchainManager toolchains;

  ModuleReader(MavenSession session, RepositorySystem repositories, ToolchainManager toolchains) {
    this.session = session;
    this.repositories = repositories;
    this.toolchains = toolchains;
  }

  static File outputDir(MavenProject project) {
    return new File(project.getBuild().getDirectory(), "proze");
  }

  /** What is known before anything is compiled. */
  BuildModule outline(MavenProject project) {
    BuildModule module = new BuildModule();
    module.name = project.getArtifactId();
    module.baseDir = project.getBasedir();
    module.outputDir = outputDir(project);
    project.getCompileSourceRoots().forEach(root -> module.mainSources.add(new File(root)));
    project.getTestCompileSourceRoots().forEach(root -> module.testSources.add(new File(root)));
    module.mainClasses.add(new File(project.getBuild().getOutputDirectory()));
    module.testClasses.add(new File(project.getBuild().getTestOutputDirectory()));
    module.compiler.encoding = encoding(compiler(project));
    new Surefire(session, project).addSuiteFiles(module.test);
    readPit(module.pit, project);
    if (project.getPackaging().equals("pom")
        && module.testSources.stream().noneMatch(File::exists)) {
      module.skipReason = "a parent POM has no tests";
    }
    return module;
  }

  /** Everything, for a project whose tests have been compiled. */
  BuildModule read(MavenProject project, boolean goalWasTyped) throws ProzeException {
    BuildModule module = outline(project);
    Surefire surefire = new Surefire(session, project);
    PluginConfiguration configuration = surefire.configuration;
    relocate(module.mainClasses, configuration, "classesDirectory");
    relocate(module.testClasses, configuration, "testClassesDirectory");
    if (module.skipReason == null && surefire.skips(goalWasTyped)) {
      module.skipReason = "the build skips its tests";
    } else if (module.skipReason == null
        && !module.testClasses.get(0).isDirectory()
        && !Frameworks.isAnyAmong(project.getArtifacts().stream().map(Artifact::getFile))) {
      module.skipReason = "it has no tests";
    }
    if (module.skipReason != null) {
      return module;
    }
    try {
      surefire.describe(module.test, module.baseDir);
    } catch (IOException e) {
      throw new ProzeException("cannot read a file that Surefire's configuration names: " + e);
    }
    module.test.javaHome = javaHome(project, configuration, configuration.text("jvm", "jvm"), true);
    Jars jars = new Jars(repositories, session, project);
    readClassPaths(module, project, configuration, jars);
    readCompiler(module, project, jars);
    return module;
  }

  private static void relocate(List<File> folder, PluginConfiguration surefire, String name) {
    if (surefire.text(name) != null) {
      folder.set(0, surefire.file(surefire.text(name)));
    }
  }

  private void readClassPaths(
      BuildModule module, MavenProject project, PluginConfiguration surefire, Jars jars)
      throws ProzeException {
    module.classPath.addAll(module.testClasses);
    module.classPath.addAll(module.mainClasses);
    ClassPath dependencies = new ClassPath(project, surefire);
    dependencies.describe(module, session.getAllProjects());
    for (String item :
        surefire.list("additionalClasspathElements", "maven.test.additionalClasspath")) {
      PluginConfiguration.split(item)
          .forEach(path -> module.runtimeOnlyClassPath.add(surefire.file(path)));
    }
    module.runtimeOnlyClassPath.addAll(
        jars.withDependencies(surefire.children("additionalClasspathDependencies")));
    module.runtimeOnlyClassPath.removeAll(module.classPath);
    module.classPath.addAll(module.runtimeOnlyClassPath);
    module.launcherClassPath.addAll(jars.exactly(dependencies.junit().launcher()));
    module.test.frameworks.addAll(
        Providers.frameworks(project.getPlugin(Surefire.KEY), surefire, dependencies.junit()));
  }

  private void readCompiler(BuildModule module, MavenProject project, Jars jars)
      throws ProzeException {
    PluginConfiguration configuration = compiler(project);
    CompilerSettings compiler = module.compiler;
    boolean forks = configuration.flag("fork", "maven.compiler.fork", false);
    String javac = forks ? configuration.text("executable", "maven.compiler.executable") : null;
    File home = javaHome(project, configuration, javac, false);
    compiler.javaHome = home.equals(module.test.javaHome) ? null : home;
    if (configuration.flag("parameters", "maven.compiler.parameters", false)) {
      compiler.arguments.add("-parameters");
    }
    if (configuration.flag("enablePreview", "maven.compiler.enablePreview", false)) {
      compiler.arguments.add("--enable-preview");
    }
    if (configuration.flag("failOnWarning", "maven.compiler.failOnWarning", false)) {
      compiler.arguments.add("-Werror");
    }
    if (configuration.flag("showDeprecation", "maven.compiler.showDeprecation", false)) {
      compiler.arguments.add("-deprecation");
    }
    String proc = configuration.text("proc", "maven.compiler.proc");
    if (proc != null) {
      compiler.arguments.add("-proc:" + proc);
    }
    List<String> processors = configuration.list("annotationProcessors", null);
    if (!processors.isEmpty()) {
      compiler.arguments.add("-processor");
      compiler.arguments.add(String.join(",", processors));
    }
    String single = configuration.text("testCompilerArgument");
    single = single == null ? configuration.text("compilerArgument") : single;
    if (single != null) {
      compiler.arguments.add(single);
    }
    compiler.arguments.addAll(configuration.list("compilerArgs", null));
    compiler.processorPath.addAll(
        jars.withDependencies(configuration.children("annotationProcessorPaths")));
  }

  private void readPit(BuildModule.PitSettings settings, MavenProject project) {
    PluginConfiguration pit =
        PluginConfiguration.of(session, project, PIT, "mutationCoverage").get(0);
    settings.targetClasses.addAll(pit.list("targetClasses", null));
    settings.excludedClasses.addAll(pit.list("excludedClasses", null));
    settings.excludedMethods.addAll(pit.list("excludedMethods", null));
    settings.avoidCallsTo.addAll(pit.list("avoidCallsTo", null));
  }

  private PluginConfiguration compiler(MavenProject project) {
    return PluginConfiguration.of(session, project, COMPILER, "testCompile").get(0);
  }

  private static String encoding(PluginConfiguration compiler) {
    String encoding = compiler.text("encoding", "encoding");
    return encoding == null ? compiler.property("project.build.sourceEncoding") : encoding;
  }

  /**
   * The plugin's executable, else its toolchain, else the build's toolchain, else Maven's JDK.
   * Surefire is strict about a toolchain that does not exist, and the compiler is not.
   */
  private File javaHome(
      MavenProject project, PluginConfiguration plugin, String executable, boolean isStrict)
      throws ProzeException {
    if (executable != null) {
      return JavaHomes.ofExecutable(executable);
    }
    MavenSession view = session.clone();
    view.setCurrentProject(project);
    Toolchain toolchain = toolchains.getToolchainFromBuildContext("jdk", view);
    Map<String, String> wanted = plugin.map("jdkToolchain");
    if (!wanted.isEmpty()) {
      List<Toolchain> matching = toolchains.getToolchains(view, "jdk", wanted);
      if (matching.isEmpty() && isStrict) {
        throw new ProzeException("no JDK matches " + wanted + ". Add one to toolchains.xml");
      }
      toolchain = matching.isEmpty() ? toolchain : matching.get(0);
    }
    String java = toolchain == null ? null : toolchain.findTool("java");
    return java == null ? JavaHomes.current() : JavaHomes.ofExecutable(java);
  }
}
