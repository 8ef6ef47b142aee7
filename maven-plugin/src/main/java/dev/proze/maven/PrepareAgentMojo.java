package dev.proze.maven;

import dev.proze.bridge.BuildModule;
import dev.proze.bridge.ProzeException;
import dev.proze.bridge.Request;
import java.io.File;
import java.util.Map;
import org.apache.maven.plugins.annotations.LifecyclePhase;
import org.apache.maven.plugins.annotations.Mojo;
import org.apache.maven.plugins.annotations.Parameter;

/** Has Surefire and Failsafe capture arguments while they run the tests. */
@Mojo(name = "prepare-agent", defaultPhase = LifecyclePhase.PROCESS_TEST_CLASSES, threadSafe = true)
public final class PrepareAgentMojo extends ProzeMojo {
  private static final String FAILSAFE = "org.apache.maven.plugins:maven-failsafe-plugin";

  /** The project property that takes the agent's JVM argument. */
  @Parameter(defaultValue = "argLine")
  private String propertyName;

  /** Cannot wait for the other modules, since this one's tests run next. */
  @Override
  void handle(BuildModule module, Map<String, String> settings) throws ProzeException {
    File rootDir = new File(session.getExecutionRootDirectory());
    Request request = new Request("prepare-agent", "maven", rootDir, module.outputDir);
    Reactor.add(request, module, settings);
    String agent = run(request);
    // Defined even when skipped, for a POM that refers to it; after JaCoCo, which checksums
    // classes.
    String before = project.getProperties().getProperty(propertyName, "");
    String argument = agent == null ? "" : Arguments.quote(agent);
    String after = before.contains(argument) ? before : before + " " + argument;
    project.getProperties().setProperty(propertyName, after.trim());
    if (agent != null) {
      warnIfOverridden(Surefire.KEY, "test");
      warnIfOverridden(FAILSAFE, "integration-test");
    }
  }

  private void warnIfOverridden(String plugin, String goal) {
    for (PluginConfiguration each : PluginConfiguration.of(session, project, plugin, goal)) {
      String argLine = each.raw("argLine");
      boolean bypassed =
          argLine == null
              ? !propertyName.equals("argLine")
                  || session.getUserProperties().containsKey("argLine")
              : !argLine.contains("{" + propertyName + "}");
      if (bypassed && project.getPlugin(plugin) != null) {
        String name = plugin.substring(plugin.indexOf(':') + 1);
        getLog()
            .warn(
                String.format(
                    "The argLine of %s leaves out the agent, so it will capture nothing."
                        + " Start its <argLine> with @{%s}",
                    name, propertyName));
        return;
      }
    }
  }
}
