package dev.proze.agent.config;

import java.io.DataInputStream;
import java.io.File;
import java.io.FileInputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;

/** The content of {@code targets.json}. */
public final class TargetList {
  /** The newest version of target lists. */
  private static final int FORMAT = 4;

  private static final int LARGEST_FILE = 64 << 20;

  public final List<Target> targets = new ArrayList<>();
  public final List<Rule> rules = new ArrayList<>();

  /** These mark a map's key or a record's component. */
  public final List<String> secretWords;

  /** These mark a field of an object as personal data. */
  public final List<String> personalWords;

  /** The binary names of the classes whose objects are read by their fields. */
  public final List<String> plainClasses;

  /** Those of them that may stand for another type, and whose objects so say their class. */
  public final List<String> namedClasses;

  private final int format;
  private final Fields limits;
  private final Fields project;
  private final File folder;

  private TargetList(Fields fields, File folder) {
    this.folder = folder;
    format = fields.number("format");
    secretWords = fields.listOrNone("secretWords", String.class);
    personalWords = fields.listOrNone("personalWords", String.class);
    plainClasses = fields.listOrNone("plainClasses", String.class);
    namedClasses = fields.listOrNone("namedClasses", String.class);
    limits = fields.object("limits");
    project = fields.object("project");
    for (Object target : fields.list("targets", Object.class)) {
      targets.add(new Target(targets.size(), new Fields(target)));
    }
    for (Object rule : fields.list("rules", Object.class)) {
      rules.add(new Rule(new Fields(rule)));
    }
  }

  /** A file that cannot be used is an IllegalArgumentException. */
  public static TargetList read(File file) {
    int format;
    try (DataInputStream in = new DataInputStream(new FileInputStream(file))) {
      byte[] bytes = new byte[file.length() > LARGEST_FILE ? 0 : (int) file.length()];
      in.readFully(bytes);
      boolean isUtf16 = bytes[0] == (byte) 0xff || bytes[0] == (byte) 0xfe;
      String text = new String(bytes, isUtf16 ? StandardCharsets.UTF_16 : StandardCharsets.UTF_8);
      Fields fields = new Fields(JsonReader.parse(text));
      format = fields.number("format");
      if (format <= FORMAT) {
        return new TargetList(fields, file.getParentFile());
      }
    } catch (IOException failure) {
      throw new IllegalArgumentException(
          "cannot read the target list " + failure.getMessage() + ". Check the option 'targets'");
    } catch (RuntimeException malformed) {
      throw new IllegalArgumentException(
          file + " is not a target list, or is cut short. Write it again with proze:targets");
    }
    throw new IllegalArgumentException(
        file
            + " has format "
            + format
            + ", and this agent reads up to "
            + FORMAT
            + ". Use the proze-agent.jar that was written with it");
  }

  /** Whether its targets may take arrays, collections and records. */
  public boolean holdsWholes() {
    return format > 1;
  }

  /** The oldest that holds the values, so that the engine that wrote the list can read it. */
  public int captureFormat() {
    return format > 3 ? 3 : holdsWholes() ? 2 : 1;
  }

  public int limit(String name) {
    return limits.number(name);
  }

  public Project project() {
    return new Project(project, folder);
  }
}
