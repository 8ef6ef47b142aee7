package dev.proze.runner.protocol;

import java.util.Base64;
import java.util.Collection;
import java.util.Collections;
import java.util.List;

/** What this JVM tells the engine. */
public final class Reply {
  private final String json;

  private Reply(Line line) {
    json = line.toString();
  }

  /** The JVM is configured. */
  public static Reply ready() {
    return bare("ready");
  }

  public static Reply alive() {
    return bare("alive");
  }

  public static Reply done() {
    return bare("done");
  }

  /** The JVM halts, because the last trial or execution left it unfit. */
  public static Reply retired() {
    return bare("retired");
  }

  /** The runner itself failed. */
  public static Reply fatal(String why) {
    return end(begin("fatal").string(why));
  }

  public static Reply errors(List<CompileError> errors) {
    Line line = begin("errors").beginArray();
    for (CompileError error : errors) {
      error.write(line);
    }
    return end(line.endArray());
  }

  public static Reply matches(List<Boolean> matches) {
    Line line = begin("matches").beginArray();
    matches.forEach(each -> line.literal(each.toString()));
    return end(line.endArray());
  }

  /** The audited test has passed by itself. */
  public static Reply passed() {
    return bare("passed");
  }

  /** Ends the audit of a test that passed by itself. */
  public static Reply audited(boolean canFail) {
    return end(begin("audited").string(canFail ? "sound" : "cannotFail"));
  }

  /** Ends the audit of a test that leaves one of the JVM's settings changed. */
  public static Reply leavesChanged(String setting) {
    return end(begin("audited").beginObject().name("leavesChanged").string(setting).endObject());
  }

  /** Ends the audit of a test that does not pass by itself. */
  public static Reply failsByItself(String reason) {
    return end(begin("audited").beginObject().name("failsByItself").string(reason).endObject());
  }

  /** Code of this class is about to run. */
  public static Reply classStarted(String className) {
    return end(begin("class").string(className));
  }

  /** How a test of the suite fared; with an empty method, a class as a whole. */
  public static Reply result(String className, String method, Status status, String reason) {
    Line line = begin("result").beginObject();
    line.name("class").string(className).name("method").string(method);
    line.name("status").string(status.tag).name("reason").string(reason);
    return end(line.endObject());
  }

  /** What a check of an applied test expects, and what it finds. */
  public static Reply sighting(int place, Observed expected, Observed found, String type) {
    Line line = begin("sighting").beginObject().name("place").literal(String.valueOf(place));
    expected.write(line.name("expected"));
    found.write(line.name("found"));
    return end(line.name("typeName").string(type).endObject());
  }

  /** Holds what the engine records if the JVM dies now. */
  public static Reply started(Execution execution) {
    Line line = begin("started");
    execution.write(line);
    return end(line);
  }

  public static Reply execution(Execution execution) {
    Line line = begin("execution");
    execution.write(line);
    return end(line);
  }

  /** Why the running class or execution is about to end the JVM, or why a job was refused. */
  public static Reply aborted(String reason) {
    return end(begin("aborted").string(reason));
  }

  /**
   * One run of a baseline.
   *
   * @param values for each slot, what passed through it, with null for what cannot be captured
   */
  public static Reply run(Outcome outcome, List<List<Value>> values, long micros, Effort effort) {
    Line line = begin("run").beginObject();
    outcome.write(line.name("outcome"));
    line.name("values").beginArray();
    for (List<Value> slot : values) {
      line.beginArray();
      for (Value value : slot) {
        if (value == null) {
          line.nothing();
        } else {
          value.write(line);
        }
      }
      line.endArray();
    }
    line.endArray().name("micros").number(micros);
    return end(effort.write(line.name("effort")).endObject());
  }

  /**
   * What a baseline did.
   *
   * @param once what only its first run did
   * @param teardown null unless the class's teardown was aborted
   */
  public static Reply effects(Effects all, Effects once, End teardown) {
    Line line = begin("effects").beginObject();
    all.write(line.name("all"));
    once.write(line.name("once"));
    line.name("teardown");
    if (teardown == null) {
      line.nothing();
    } else {
      teardown.write(line);
    }
    return end(line.endObject());
  }

  /**
   * A batch's canary.
   *
   * @param noisy the assertions that checked other values than in the batch's first original
   */
  public static Reply original(Outcome outcome, List<Integer> noisy) {
    Line line = begin("original").beginObject();
    outcome.write(line.name("outcome"));
    line.name("noisy").beginArray();
    for (int assertion : noisy) {
      line.number(assertion);
    }
    return end(line.endArray().endObject());
  }

  public static Reply trial(Outcome outcome) {
    Line line = begin("trial");
    outcome.write(line);
    return end(line);
  }

  /** Of the suite so far, or of the trial that is reported next. */
  public static Reply branches(List<PointBlock> blocks) {
    return end(PointBlock.writeAll(blocks, begin("branches")));
  }

  /** Of the trial that is reported next. */
  public static Reply lines(List<PointBlock> blocks) {
    return end(PointBlock.writeAll(blocks, begin("lines")));
  }

  /** What one execution of the suite's test that is reported next did. */
  public static Reply reach(Reach reach) {
    return end(reach.write(begin("reach")));
  }

  /**
   * Of the suite's class that has just run.
   *
   * @param setUp what it did before its first test, with the lines that ran after its last
   * @param initial the lines that ran inside static initializers
   * @param changed line 0 of each class whose static state it left changed
   * @param changedShared whether it left something changed that any class may read
   */
  public static Reply classReach(
      Reach setUp, List<PointBlock> initial, List<PointBlock> changed, boolean changedShared) {
    Line line = setUp.write(begin("classReach").beginObject().name("setUp"));
    PointBlock.writeAll(
        changed, PointBlock.writeAll(initial, line.name("initial")).name("changed"));
    return end(line.name("changedShared").literal(String.valueOf(changedShared)).endObject());
  }

  /**
   * One of PIT's mutants.
   *
   * @param isFiltered whether PIT's defaults leave it out
   * @param isGenerated whether its method is synthetic, or marked as generated
   */
  public static Reply mutant(
      MutantId id,
      int sourceLine,
      String description,
      PointBlock place,
      boolean isFiltered,
      boolean isGenerated) {
    Line line = id.write(begin("mutant").beginObject().name("id"));
    line.name("line").number(sourceLine).name("description").string(description);
    PointBlock.writeAll(Collections.singletonList(place), line.name("place"));
    PointBlock.writeAll(
        PointBlock.ofLambda(id.className.replace('.', '/'), id.method), line.name("lambda"));
    line.name("isFiltered").literal(String.valueOf(isFiltered));
    return end(line.name("isGenerated").literal(String.valueOf(isGenerated)).endObject());
  }

  /** A class file that holds these mutants: behind the switch, or else one as it is. */
  public static Reply made(List<Integer> numbers, boolean isSwitched, byte[] bytes) {
    Line line = begin("made").beginObject().name("numbers").beginArray();
    numbers.forEach(line::number);
    line.endArray().name("isSwitched").literal(String.valueOf(isSwitched));
    return end(line.name("bytes").string(Base64.getEncoder().encodeToString(bytes)).endObject());
  }

  /** Main classes by their internal names, each with its line 0. */
  public static Reply entered(Collection<String> classes) {
    Line line = begin("entered").beginArray();
    for (String name : classes) {
      PointBlock start = PointBlock.ofLine(PointBlock.firstKey(name), 0);
      PointBlock.writeAll(Collections.singletonList(start), line.beginArray().string(name))
          .endArray();
    }
    return end(line.endArray());
  }

  /**
   * Ends a rerun.
   *
   * @param aborted null unless it was stopped
   * @param missing the tests that did not run the mutant's changed code
   * @param ranLine whether any ran its line
   */
  public static Reply reran(
      End aborted, Effects effects, Collection<String> missing, boolean ranLine) {
    Line line = begin("reran").beginObject().name("aborted");
    if (aborted == null) {
      line.nothing();
    } else {
      aborted.write(line);
    }
    effects.write(line.name("effects"));
    line.name("missing").beginArray();
    missing.forEach(line::string);
    line.endArray().name("ranLine").literal(String.valueOf(ranLine));
    return end(line.endObject());
  }

  public String toLine() {
    return json;
  }

  private static Reply bare(String tag) {
    return new Reply(new Line().string(tag));
  }

  private static Line begin(String tag) {
    return new Line().beginObject().name(tag);
  }

  private static Reply end(Line line) {
    return new Reply(line.endObject());
  }
}
