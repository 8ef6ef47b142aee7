package dev.proze.host;

import java.io.File;
import java.util.Arrays;
import java.util.List;
import org.gradle.api.internal.StartParameterInternal;
import org.gradle.api.logging.configuration.ConsoleOutput;
import org.gradle.cli.CommandLineParser;
import org.gradle.cli.ParsedCommandLine;
import org.gradle.initialization.BuildRequestContext;
import org.gradle.initialization.DefaultBuildCancellationToken;
import org.gradle.initialization.DefaultBuildRequestContext;
import org.gradle.initialization.DefaultBuildRequestMetaData;
import org.gradle.initialization.NoOpBuildEventConsumer;
import org.gradle.initialization.layout.BuildLayoutFactory;
import org.gradle.internal.buildprocess.BuildProcessState;
import org.gradle.internal.classpath.ClassPath;
import org.gradle.internal.instrumentation.agent.AgentStatus;
import org.gradle.internal.logging.LoggingManagerInternal;
import org.gradle.internal.logging.services.LoggingServiceRegistry;
import org.gradle.internal.nativeintegration.services.NativeServices;
import org.gradle.internal.service.ServiceRegistry;
import org.gradle.launcher.cli.converter.BuildLayoutConverter;
import org.gradle.launcher.cli.converter.InitialPropertiesConverter;
import org.gradle.launcher.cli.converter.LayoutToPropertiesConverter;
import org.gradle.launcher.cli.converter.StartParameterConverter;
import org.gradle.launcher.configuration.BuildLayoutResult;
import org.gradle.launcher.configuration.InitialProperties;
import org.gradle.launcher.exec.BuildActionParameters;
import org.gradle.launcher.exec.BuildExecutor;
import org.gradle.launcher.exec.DefaultBuildActionParameters;
import org.gradle.tooling.internal.provider.action.ExecuteBuildAction;

/** The {@code gradle} command, without a daemon: the one part that gradle-api leaves out. */
public final class Gradle {
  private final InitialPropertiesConverter systemProperties = new InitialPropertiesConverter();
  private final BuildLayoutConverter folders = new BuildLayoutConverter();
  private final StartParameterConverter options = new StartParameterConverter();
  private final StartParameterInternal build = new StartParameterInternal();

  private Gradle() {}

  public static void main(String[] arguments) {
    Gradle gradle = new Gradle();
    gradle.read(Arrays.asList(arguments));
    System.exit(gradle.succeeds() ? 0 : 1);
  }

  private void read(List<String> arguments) {
    CommandLineParser parser = new CommandLineParser();
    systemProperties.configure(parser);
    folders.configure(parser);
    options.configure(parser);
    ParsedCommandLine parsed = parser.parse(arguments);
    InitialProperties given = systemProperties.convert(parsed);
    BuildLayoutResult layout = folders.convert(given, parsed, null);
    LayoutToPropertiesConverter files = new LayoutToPropertiesConverter(new BuildLayoutFactory());
    options.convert(parsed, layout, files.convert(given, layout), build);
    build.getSystemPropertiesArgs().forEach(System::setProperty);
  }

  private boolean succeeds() {
    NativeServices.initializeOnDaemon(
        build.getGradleUserHomeDir(), NativeServices.NativeServicesMode.ENABLED);
    ServiceRegistry logging = LoggingServiceRegistry.newCommandLineProcessLogging();
    LoggingManagerInternal log = logging.getFactory(LoggingManagerInternal.class).create();
    log.setLevelInternal(build.getLogLevel());
    log.start();
    log.attachProcessConsole(ConsoleOutput.Plain);
    try (BuildProcessState process =
        new BuildProcessState(
            false,
            AgentStatus.disabled(),
            ClassPath.EMPTY,
            logging,
            NativeServices.getInstance())) {
      BuildExecutor executor = process.getServices().get(BuildExecutor.class);
      return !executor.execute(new ExecuteBuildAction(build), environment(), client()).hasFailure();
    } finally {
      log.stop();
    }
  }

  private BuildActionParameters environment() {
    File here = new File(System.getProperty("user.dir"));
    return new DefaultBuildActionParameters(
        System.getProperties(), System.getenv(), here, build.getLogLevel(), false, ClassPath.EMPTY);
  }

  private static BuildRequestContext client() {
    return new DefaultBuildRequestContext(
        new DefaultBuildRequestMetaData(System.currentTimeMillis()),
        new DefaultBuildCancellationToken(),
        new NoOpBuildEventConsumer());
  }
}
