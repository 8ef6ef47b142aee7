package dev.proze.agent.config;

import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A privacy rule, as the engine defined it. */
public final class Rule {
  public final String name;

  /** {@code drop}, {@code dropNext}, {@code dropSetting}, or the kind of a stand-in. */
  public final String action;

  private final String source;
  private volatile Pattern pattern;

  Rule(Fields fields) {
    name = fields.text("name");
    action = fields.text("action");
    source = fields.text("pattern");
  }

  public boolean drops() {
    return action.startsWith("drop");
  }

  /** Compiles on first use, which keeps it out of start-up. */
  public Matcher matcher(String text) {
    if (pattern == null) {
      pattern = Pattern.compile(source);
    }
    return pattern.matcher(text);
  }
}
