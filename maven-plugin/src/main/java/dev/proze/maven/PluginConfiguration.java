package dev.proze.maven;

import java.io.File;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apache.maven.artifact.versioning.ComparableVersion;
import org.apache.maven.execution.MavenSession;
import org.apache.maven.model.Plugin;
import org.apache.maven.model.PluginExecution;
import org.apache.maven.plugin.MojoExecution;
import org.apache.maven.plugin.PluginParameterExpressionEvaluator;
import org.apache.maven.plugin.descriptor.MojoDescriptor;
import org.apache.maven.project.MavenProject;
import org.codehaus.plexus.component.configurator.expression.ExpressionEvaluationException;
import org.codehaus.plexus.component.configurator.expression.ExpressionEvaluator;
import org.codehaus.plexus.util.xml.Xpp3Dom;

/** Another plugin's configuration, with the values that Maven would give that plugin now. */
final class PluginConfiguration {
  private final Xpp3Dom xml;
  private final ExpressionEvaluator evaluator;
  private final File baseDir;
  private final String version;

  private PluginConfiguration(
      Object xml, ExpressionEvaluator evaluator, File baseDir, String version) {
    this.xml = xml == null ? new Xpp3Dom("configuration") : (Xpp3Dom) xml;
    this.evaluator = evaluator;
    this.baseDir = baseDir;
    this.version = version;
  }

  /** One for each execution of the goal, the default one first; else the plugin's own. */
  static List<PluginConfiguration> of(
      MavenSession session, MavenProject project, String pluginKey, String goal) {
    MavenSession view = session.clone();
    view.setCurrentProject(project);
    ExpressionEvaluator evaluator =
        new PluginParameterExpressionEvaluator(view, new MojoExecution(new MojoDescriptor()));
    Plugin plugin = project.getPlugin(pluginKey);
    // A goal that is typed takes its configuration from there too.
    if (plugin == null && project.getPluginManagement() != null) {
      plugin = project.getPluginManagement().getPluginsAsMap().get(pluginKey);
    }
    plugin = plugin == null ? new Plugin() : plugin;
    File base = project.getBasedir();
    List<PluginConfiguration> found = new ArrayList<>();
    for (PluginExecution execution : plugin.getExecutions()) {
      String phase = execution.getPhase();
      boolean unbound = Arrays.asList("", "none", "never").contains(phase);
      if (execution.getGoals().contains(goal) && !unbound) {
        found.add(
            execution.getId().equals("default-" + goal) ? 0 : found.size(),
            new PluginConfiguration(
                execution.getConfiguration(), evaluator, base, plugin.getVersion()));
      }
    }
    if (found.isEmpty()) {
      found.add(
          new PluginConfiguration(plugin.getConfiguration(), evaluator, base, plugin.getVersion()));
    }
    return found;
  }

  boolean isOlderThan(String other) {
    return version != null
        && new ComparableVersion(version).compareTo(new ComparableVersion(other)) < 0;
  }

  /** As written in the POM, or null. */
  String raw(String name) {
    Xpp3Dom child = xml.getChild(name);
    return child == null || child.getValue() == null || child.getValue().isEmpty()
        ? null
        : child.getValue();
  }

  String text(String name) {
    return evaluate(raw(name));
  }

  /** The configured value, else that of the property that stands in for it, else null. */
  String text(String name, String property) {
    return raw(name) != null ? text(name) : property(property);
  }

  String property(String name) {
    return evaluate("${" + name + "}");
  }

  boolean flag(String name, String property, boolean otherwise) {
    String text = text(name, property);
    return text == null ? otherwise : Boolean.parseBoolean(text);
  }

  File file(String path) {
    return baseDir.toPath().resolve(path.replace('\\', File.separatorChar)).toFile();
  }

  /** Maven takes a list as child elements or as text with commas. */
  List<String> list(String name, String property) {
    List<String> items = new ArrayList<>();
    for (PluginConfiguration child : children(name)) {
      String item = evaluate(child.xml.getValue());
      if (item != null) {
        items.add(item);
      }
    }
    if (children(name).isEmpty()) {
      items.addAll(split(property == null ? text(name) : text(name, property)));
    }
    return items;
  }

  /** Maven takes a map as named elements or as {@code property} elements. */
  Map<String, String> map(String name) {
    Map<String, String> entries = new LinkedHashMap<>();
    for (PluginConfiguration child : children(name)) {
      boolean pair = child.raw("name") != null;
      String value = pair ? child.text("value") : evaluate(child.xml.getValue());
      entries.put(pair ? child.text("name") : child.xml.getName(), value == null ? "" : value);
    }
    return entries;
  }

  List<PluginConfiguration> children(String name) {
    if (xml.getChild(name) == null) {
      return Collections.emptyList();
    }
    List<PluginConfiguration> children = new ArrayList<>();
    for (Xpp3Dom child : xml.getChild(name).getChildren()) {
      children.add(new PluginConfiguration(child, evaluator, baseDir, version));
    }
    return children;
  }

  static List<String> split(String text) {
    List<String> items = new ArrayList<>();
    // A comma inside %regex[...] belongs to the pattern.
    for (String item : text == null ? new String[0] : text.split(",(?![^%]*\\]\\s*(,|$))")) {
      if (!item.trim().isEmpty()) {
        items.add(item.trim());
      }
    }
    return items;
  }

  private String evaluate(String expression) {
    try {
      Object value = evaluator.evaluate(expression);
      return value == null || value.toString().trim().isEmpty() ? null : value.toString().trim();
    } catch (ExpressionEvaluationException e) {
      throw new IllegalArgumentException("cannot evaluate " + expression + " in the POM", e);
    }
  }
}
