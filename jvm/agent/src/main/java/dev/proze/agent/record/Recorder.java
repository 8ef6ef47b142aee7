package dev.proze.agent.record;

import dev.proze.agent.Log;
import dev.proze.agent.boot.ProzeHook;
import dev.proze.agent.config.Options;
import dev.proze.agent.config.Target;
import dev.proze.agent.config.TargetList;
import dev.proze.agent.privacy.ObjectScreen;
import dev.proze.agent.privacy.Screen;
import dev.proze.agent.value.Cell;
import dev.proze.agent.value.Copy;
import dev.proze.agent.value.Hash;
import dev.proze.agent.value.Obstacle;
import dev.proze.agent.value.PlainClasses;
import java.io.IOException;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.atomic.AtomicBoolean;

/** Takes the hook's calls: picks the new rows, screens them and appends them to the file. */
public final class Recorder extends ProzeHook {

  private final int firstNumber;
  private final List<Target> targets;
  private final SeenRows[] seen;
  private final Pace[] paces;
  private final boolean isTest;
  private final int rows;
  private final int deepest;
  private final int longestText;
  private final int longestLine;
  private final Budget disk;
  private final Budget memory;
  private final Screen screen;
  private final ObjectScreen objectScreen;
  private final PlainClasses plain;
  private final CaptureFile file;
  private final AtomicBoolean isRecording = new AtomicBoolean();

  public Recorder(Options options, TargetList list, int firstNumber) {
    this.firstNumber = firstNumber;
    targets = list.targets;
    isTest = options.isTest;
    longestText = options.limit("length", list);
    longestLine = list.limit("lineBytes");
    disk = new Budget(options.limit("disk", list));
    memory = new Budget(options.limit("memory", list));
    screen = new Screen(list, isTest);
    objectScreen = new ObjectScreen(list, screen);
    plain = new PlainClasses(list.plainClasses, list.namedClasses);
    deepest = list.holdsWholes() ? list.limit("depth") : 0;
    seen = new SeenRows[targets.size()];
    paces = new Pace[seen.length];
    rows = options.limit("rows", list);
    forgetRows();
    // Earlier files count, or an application that keeps restarting would fill the disk.
    disk.take(isTest ? 0 : CaptureFile.bytesCapturedIn(options.out));
    if (disk.isNearlySpent()) {
      throw new IllegalArgumentException(
          options.out + " holds " + disk.megabytes + " MB of captures. Move them, or raise 'disk'");
    }
    try {
      file = new CaptureFile(options.out, list.captureFormat());
    } catch (IOException failure) {
      throw new IllegalArgumentException(
          "cannot write to " + options.out + " (" + failure.getMessage() + "). Check 'out'");
    }
  }

  private void forgetRows() {
    memory.refill();
    for (int index = 0; index < seen.length; index++) {
      seen[index] = new SeenRows(rows, memory);
      paces[index] = new Pace();
    }
  }

  /** So that each class's rows stand by themselves, and can be kept while another runs again. */
  @Override
  protected void begin(String testClass) {
    forgetRows();
    try {
      file.append(new JsonLine().with("testClass", testClass).toBytes());
    } catch (IOException failure) {
      giveUp("cannot write " + file.path + " (" + failure.getMessage() + ")");
    }
  }

  public void start() {
    isRecording.set(true);
    connect(longestText);
  }

  public boolean isRecording() {
    return isRecording.get();
  }

  public void stop() {
    isRecording.set(false);
    disconnect();
    file.close();
  }

  @Override
  protected boolean isWanted(int number, long key) {
    int index = number - firstNumber;
    return isOwn(index) && seen[index].wants(key);
  }

  @Override
  protected boolean isLooking(int number) {
    int index = number - firstNumber;
    return isOwn(index) && !seen[index].isFull() && paces[index].isLooking();
  }

  @Override
  protected boolean isPastCap(int number) {
    int index = number - firstNumber;
    return !isOwn(index) || seen[index].isSampling();
  }

  private boolean isOwn(int index) {
    return index >= 0 && index < seen.length;
  }

  @Override
  protected long foldWhole(long key, Object value, int number, boolean readsObjects) {
    Hash hash = new Hash(longestText, deepest, readsObjects ? plain : null);
    long folded = hash.fold(key, value);
    paces[number - firstNumber].noteRead(hash.work());
    return folded;
  }

  @Override
  protected void take(int number, long key, Object[] row) {
    Target target = targets.get(number - firstNumber);
    long passedOver = seen[target.index].claim(key, disk.isHalfSpent() || memory.isHalfSpent());
    try {
      if (memory.isSpent()) {
        giveUp("the cap of " + memory.megabytes + " MB of memory is reached. Raise 'memory'");
      } else if (passedOver >= 0) {
        if (!seen[target.index].isSampling()) {
          paces[target.index].noteNews();
        }
        write(target, row, passedOver);
      }
    } catch (IOException failure) {
      giveUp("cannot write " + file.path + " (" + failure.getMessage() + ")");
    } catch (RuntimeException failure) {
      // A rule that cannot run, such as a pattern that Java refuses, must not let rows through.
      giveUp("cannot screen a row of " + target.id + " (" + failure + ")");
    }
  }

  private void write(Target target, Object[] arguments, long passedOver) throws IOException {
    Cell row = Cell.whole(Cell.Kind.ITEMS, null);
    Remarks remarks = new Remarks();
    Obstacle obstacle = null;
    for (int position = 0; obstacle == null && position < arguments.length; position++) {
      if (target.isObject(position)) {
        row.parts.add(objectOf(arguments[position], remarks));
      } else {
        obstacle = Copy.into(row, arguments[position], longestText, deepest, null, remarks.leftOut);
      }
    }
    String dropped = obstacle != null ? obstacle.word : screen.secretIn(target, row);
    byte[] line = lineOf(target, row, dropped, remarks, passedOver);
    if (line.length > longestLine) {
      line = lineOf(target, row, Obstacle.LENGTH.word, remarks, passedOver);
    }
    if (!disk.take(line.length)) {
      giveUp("the cap of " + disk.megabytes + " MB of disk is reached. Raise 'disk'");
      return;
    }
    file.append(line);
    if (passedOver > 0 && !isTest) {
      Log.sayOnce("sampling", "keeping only a sample of further rows, first for " + target.id);
    }
  }

  /** Null holds the place of one that cannot be read or holds a secret. */
  private Cell objectOf(Object value, Remarks remarks) {
    Cell holder = Cell.whole(Cell.Kind.ITEMS, null);
    Obstacle obstacle = Copy.into(holder, value, longestText, deepest, plain, remarks.leftOut);
    if (obstacle != null) {
      remarks.leftOut.add(obstacle.word);
    }
    boolean isKept =
        obstacle == null && objectScreen.admits(holder, remarks.leftOut, remarks.replaced);
    return isKept ? holder.parts.get(0) : Cell.scalar(null, null);
  }

  private byte[] lineOf(Target target, Cell row, String dropped, Remarks remarks, long passedOver) {
    JsonLine line = new JsonLine().with("target", target.id);
    if (dropped != null) {
      line.with("dropped", dropped);
    } else {
      remarks.replaced.addAll(screen.putInStandIns(row));
      line.with("row", row).with("origin", isTest ? "test" : "field");
      line.with("at", Places.current(isTest));
      if (!remarks.replaced.isEmpty()) {
        line.with("replaced", remarks.replaced.toArray());
      }
      if (!remarks.leftOut.isEmpty()) {
        line.with("leftOut", remarks.leftOut.toArray());
      }
    }
    return (passedOver > 0 ? line.with("capped", passedOver) : line).toBytes();
  }

  private void giveUp(String reason) {
    if (isRecording.getAndSet(false)) {
      disconnect();
      Log.say("stopped recording: " + reason + ". The rows so far are kept");
      try {
        file.append(new JsonLine().with("stopped", reason).toBytes());
      } catch (IOException ignored) {
        // The reason is on standard error.
      }
      file.close();
    }
  }

  /** The rules and reasons by which a row differs from the call. */
  private static final class Remarks {
    final Set<String> replaced = new TreeSet<>();
    final Set<String> leftOut = new TreeSet<>();
  }
}
