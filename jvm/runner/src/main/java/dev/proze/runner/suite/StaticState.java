package dev.proze.runner.suite;

import dev.proze.hook.Initializers;
import dev.proze.runner.load.Defaults;
import dev.proze.runner.load.ProjectRewriting;
import dev.proze.runner.meter.Lines;
import dev.proze.runner.protocol.PointBlock;
import dev.proze.runner.protocol.Reach;
import dev.proze.runner.protocol.Reply;
import java.io.File;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.LdcInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.MethodNode;

/** Follows what outlasts a class of the suite: initializers' results, and changes to statics. */
public final class StaticState extends ProjectRewriting implements Opcodes {
  private static final String HOOK = "dev/proze/hook/Initializers";

  /** Of the main classes, by internal name. */
  private static final Map<String, StaticFields> WATCHED = new ConcurrentHashMap<>();

  /** The lines that were taken from the meter here, and that no test has got yet. */
  private static List<PointBlock> held = new ArrayList<>();

  private static List<PointBlock> initial = new ArrayList<>();
  private static int runningInitializers;
  private static Defaults defaults;

  private StaticState(List<File> mainDirs, List<File> otherDirs) {
    super(mainDirs, otherDirs);
  }

  public static void install(List<File> mainDirs, List<File> otherDirs) {
    Initializers.onBegin = () -> pass(1);
    Initializers.onEnd =
        name -> {
          pass(-1);
          if (WATCHED.containsKey(name)) {
            WATCHED.get(name).initialized();
          }
        };
    defaults = new Defaults();
    new StaticState(mainDirs, otherDirs).start();
  }

  private static synchronized void pass(int change) {
    List<PointBlock> lines = Lines.drain();
    held.addAll(lines);
    if (runningInitializers > 0) {
      initial.addAll(lines);
    }
    runningInitializers = Math.max(0, runningInitializers + change);
  }

  /** The lines that have run since the last call. */
  static synchronized List<PointBlock> drainLines() {
    // An initializer that throws never says that it has ended.
    runningInitializers = 0;
    List<PointBlock> lines = held;
    held = new ArrayList<>();
    lines.addAll(Lines.drain());
    return lines;
  }

  private static synchronized List<PointBlock> drainInitial() {
    List<PointBlock> lines = initial;
    initial = new ArrayList<>();
    return lines;
  }

  /** Of the class of tests that has just run, and has {@code entered} these main classes. */
  static Reply report(Reach setUp, Set<String> entered) {
    boolean changedShared = !defaults.changed().isEmpty();
    defaults = new Defaults();
    List<PointBlock> changed = new ArrayList<>();
    for (Map.Entry<String, StaticFields> watched : WATCHED.entrySet()) {
      String name = watched.getKey();
      // A nested class may hold what the class round it uses.
      String outer = name.indexOf('$') > 0 ? name.substring(0, name.indexOf('$')) : name;
      if (entered.contains(name)) {
        watched.getValue().entered();
      }
      boolean isShared = watched.getValue().hasChanged(false);
      changedShared |= isShared;
      if ((entered.contains(name) || entered.contains(outer)) && watched.getValue().hasChanged(true)
          || isShared) {
        changed.add(PointBlock.ofLine(PointBlock.firstKey(name), 0));
        changed.add(PointBlock.ofLine(PointBlock.firstKey(outer), 0));
      }
    }
    return Reply.classReach(setUp, drainInitial(), changed, changedShared);
  }

  @Override
  protected void rewrite(ClassNode type, ClassLoader loader) {
    boolean hasInitializer = false;
    for (MethodNode method : type.methods) {
      if (method.name.equals("<clinit>")) {
        hasInitializer = true;
        announce(method, type.name);
      }
    }
    StaticFields fields = new StaticFields(type, loader, hasInitializer);
    if (!fields.isEmpty() && isMain(type.name)) {
      WATCHED.putIfAbsent(type.name, fields);
    }
  }

  private static void announce(MethodNode initializer, String className) {
    for (AbstractInsnNode instruction : initializer.instructions.toArray()) {
      if (instruction.getOpcode() == RETURN) {
        initializer.instructions.insertBefore(instruction, new LdcInsnNode(className));
        initializer.instructions.insertBefore(
            instruction, new MethodInsnNode(INVOKESTATIC, HOOK, "end", "(Ljava/lang/String;)V"));
      }
    }
    initializer.instructions.insert(new MethodInsnNode(INVOKESTATIC, HOOK, "begin", "()V"));
  }
}
