package dev.proze.runner.protocol;

import static java.util.Arrays.asList;
import static java.util.Collections.emptyList;
import static java.util.Collections.emptyMap;
import static java.util.Collections.singletonList;
import static java.util.Collections.singletonMap;
import static java.util.stream.Collectors.toList;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.proze.runner.suite.MatchJob;
import java.io.File;
import java.io.IOException;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.function.Function;
import org.junit.jupiter.api.Test;

/** Holds the message classes to the transcripts, as the engine's tests hold its types. */
class TranscriptsTest {
  private static final End NORMAL = End.of(Status.PASSED);
  private static final Outcome HELD = new Outcome(NORMAL, "==", null, null);
  private static final Reply CANARY = Reply.original(HELD, emptyList());
  private static final Effort EFFORT = new Effort(41, 2048, 1);
  private static final PointBlock LINE = PointBlock.ofLine(16384, 12);
  private static final Reach REACH = new Reach(asList(LINE), 310, EFFORT);
  private static final Effects NONE = new Effects(emptyList(), emptyList(), emptyList());
  private static final byte[] CLASS_FILE = {(byte) 0xca, (byte) 0xfe, (byte) 0xba, (byte) 0xbe};
  private static final Effects SOME =
      new Effects(
          asList("/shop/log/", "/shop/cart-*.txt"), asList("localhost:8080"), asList("git"));

  @Test
  void eachTranscriptHasItsTest() {
    String[] names = Transcript.DIR.toFile().list();
    Arrays.sort(names);
    assertEquals(
        asList(
            "audit.txt",
            "compile.txt",
            "failed-start.txt",
            "match.txt",
            "mutator.txt",
            "rerun.txt",
            "search.txt",
            "suite.txt",
            "trials.txt",
            "values.txt",
            "verify.txt"),
        asList(names));
  }

  @Test
  void compile() throws IOException {
    try (Transcript talk = new Transcript("compile.txt")) {
      Configuration.Compiler compiler = talk.configuration(Configuration.Compiler.class);
      assertEquals(files("/shop/target/classes", "/lib/junit.jar"), compiler.classPath);
      assertEquals(files("/lib/lombok.jar"), compiler.processorPath);
      assertEquals(asList("-parameters"), compiler.arguments);
      assertEquals(new File("/shop/src/test/java"), compiler.sourceRoot);
      assertTrue(compiler.otherJdk);
      talk.replies(Reply.ready());
      assertFalse(talk.job(Job.WarmUp.class).isAwaited());

      Job.Compile job = talk.job(Job.Compile.class);
      assertEquals("acme/CartTest.java", job.sources.get(0).path);
      assertEquals("class CartTest {\n  Cort cart;\n}", job.sources.get(0).text);
      assertEquals(new File("/shop/target/proze/probes"), job.outputDir);
      assertEquals(8, job.level);
      assertFalse(job.runProcessors);
      assertTrue(job.isAwaited());
      String message = "cannot find symbol\n  symbol: class Cort";
      talk.replies(
          Reply.errors(asList(new CompileError("acme/CartTest.java", 2, message))), Reply.done());

      Job.Compile strict = talk.job(Job.Compile.class);
      assertTrue(strict.runProcessors);
      assertEquals(asList("-Werror"), strict.asBuilt);
      talk.replies(Reply.errors(emptyList()), Reply.done());
    }
  }

  @Test
  void match() throws IOException {
    try (Transcript talk = new Transcript("match.txt")) {
      talk.configuration(Configuration.Matcher.class);
      talk.replies(Reply.ready());
      talk.replies(MatchJob.answer(talk.job(Job.Match.class)), Reply.done());
    }
  }

  @Test
  void mutator() throws IOException {
    try (Transcript talk = new Transcript("mutator.txt")) {
      Configuration.Mutator mutator = talk.configuration(Configuration.Mutator.class);
      assertEquals(asList("/shop/target/classes", "/lib/junit.jar"), mutator.classPath);
      assertEquals(asList("/shop/target/classes"), mutator.mainDirs);
      assertEquals(asList("acme.Audit"), mutator.logging);
      talk.replies(Reply.ready());

      assertEquals("acme.Cart", talk.job(Job.FindMutants.class).className);
      MutantId id =
          new MutantId("acme.Cart", "add", "(I)V", "org.pitest.MathMutator", asList(5, 19));
      talk.replies(
          Reply.mutant(id, 12, "Replaced integer addition with subtraction", LINE, false, true),
          Reply.done());
      Job.MakeMutants make = talk.job(Job.MakeMutants.class);
      assertEquals(id.indexes, make.ids.get(0).indexes);
      talk.replies(Reply.made(asList(make.firstNumber), true, CLASS_FILE), Reply.done());
    }
  }

  @Test
  void rerun() throws IOException {
    try (Transcript talk = new Transcript("rerun.txt")) {
      talk.configuration(Configuration.Tests.class);
      talk.replies(Reply.ready());

      assertNull(talk.job(Job.Swap.class).className);
      talk.replies(Reply.done());
      Job.Rerun real = talk.job(Job.Rerun.class);
      assertEquals("acme.CartTest$Full", real.holder);
      assertEquals(asList("adds"), real.methods);
      assertTrue(real.isTrusted);
      talk.replies(Reply.reran(null, NONE, asList("adds"), false), Reply.done());

      assertArrayEquals(CLASS_FILE, talk.job(Job.Swap.class).bytes);
      talk.replies(Reply.done());
      Job.Swap switched = talk.job(Job.Swap.class);
      assertEquals(8, switched.number);
      assertTrue(switched.isSwitched);
      assertNull(switched.bytes);
      talk.replies(Reply.done());
      Job.Rerun mutated = talk.job(Job.Rerun.class);
      assertEquals(asList(2_003_100L, 5_000_410L), asList(mutated.limitMicros, mutated.limitSteps));
      assertEquals(268_455_936, mutated.limitBytes);
      talk.replies(Reply.reran(End.timedOut(), NONE, emptyList(), true), Reply.done());
      assertEquals(files("/shop/target/classes"), talk.job(Job.Reload.class).own);
      talk.replies(Reply.done());
      assertEquals("/shop/target/proze/probes", talk.job(Job.Recycle.class).swapped.dir);
      talk.replies(Reply.done(), Reply.lines(asList(LINE)));
    }
  }

  @Test
  void audit() throws IOException {
    try (Transcript talk = new Transcript("audit.txt")) {
      assertEquals(
          asList("/shop/target/classes"),
          talk.configuration(Configuration.Tests.class).guard.compiled);
      talk.replies(Reply.ready());

      Job.Audit job = talk.job(Job.Audit.class);
      assertEquals(files("/shop/target/test-classes", "/shop/target/classes"), job.own);
      assertEquals(files("/shop/target/test-classes"), job.testDirs);
      assertEquals(asList("/shop/target/out/"), job.leftovers);
      assertEquals(asList("adds", "emptiesRow1"), map(job.tests, test -> test.method));
      assertEquals(
          asList("acme.CartProzeTest#addsRows", null), map(job.tests, test -> test.provider));
      assertEquals("acme.CartProzeTest#checkEmpties", job.tests.get(1).receiver);
      assertEquals(asList(true, false), map(job.tests, test -> test.isolated));
      assertSameValues(valuesOf(0), job.tests.get(0).rejected);
      assertNull(job.tests.get(1).rejected);
      assertEquals("acme.CartTest", job.tests.get(0).original.name);
      assertEquals("addsItem", job.tests.get(0).originalMethod);
      talk.replies(
          Reply.passed(), Reply.audited(true), Reply.passed(), Reply.audited(false), Reply.done());
      talk.replies(
          Reply.failsByItself("java.lang.IllegalStateException"),
          Reply.leavesChanged("the default locale"));
    }
  }

  @Test
  void failedStart() throws IOException {
    try (Transcript talk = new Transcript("failed-start.txt")) {
      assertFalse(talk.configuration(Configuration.Compiler.class).otherJdk);
      talk.replies(Reply.fatal("this Java has no compiler. Run the build on a JDK, not a JRE"));
    }
  }

  @Test
  void suite() throws IOException {
    try (Transcript talk = new Transcript("suite.txt")) {
      Configuration.Tests tests = talk.configuration(Configuration.Tests.class);
      assertEquals("/shop/target/classes:/lib/junit.jar", tests.classPath);
      assertEquals(asList(asList("user.timezone", "UTC")), tests.lateProperties);
      assertEquals(asList("fast"), tests.filter.groups);
      assertEquals(asList("slow"), tests.filter.excludedGroups);
      assertEquals(asList("/shop/testng.xml"), tests.filter.suiteFiles);
      assertEquals(files("/shop/target/classes"), tests.mainDirs);
      assertEquals(files("/shop/target/test-classes"), tests.otherDirs);
      assertTrue(tests.coverage);
      assertNull(tests.swapped);
      assertNull(tests.guard);
      talk.replies(Reply.ready());

      Job.Suite job = talk.job(Job.Suite.class);
      assertEquals(asList(asList("acme.TillTest", "opens")), job.excluded);
      assertFalse(job.listOnly);
      List<TestClass> classes = job.classes;
      assertEquals("acme.CartTest", classes.get(0).name);
      assertEquals(asList(Framework.values()), map(classes, type -> type.framework));
      talk.replies(
          Reply.branches(emptyList()),
          Reply.classStarted("acme.CartTest"),
          Reply.reach(REACH),
          Reply.result("acme.CartTest", "testAdd", Status.PASSED, ""),
          Reply.sighting(2, Observed.of(3), Observed.OBJECT, "acme.Cart"),
          Reply.result("acme.CartTest", "testRemove", Status.FAILED, "java.lang.AssertionError"),
          Reply.branches(asList(new PointBlock(16384, 5), new PointBlock(16385, -1))),
          Reply.entered(asList("acme/Cart")),
          Reply.classReach(REACH, asList(LINE), emptyList(), true),
          Reply.classStarted("acme.TaxTest"),
          Reply.result("acme.TaxTest", "", Status.SKIPPED, "disabled"),
          Reply.aborted("java.lang.NoClassDefFoundError"),
          Reply.retired());
    }
  }

  @Test
  void trials() throws IOException {
    try (Transcript talk = new Transcript("trials.txt")) {
      playStart(talk);
      playBaseline(talk);
      playBatch(talk);
      assertEquals(4, talk.job(Job.Batch.class).trials.size());
      for (End end :
          asList(
              End.calledExit(3), End.outOfMemory(), End.blocked("write /shop/9"), End.timedOut())) {
        talk.replies(CANARY, Reply.trial(new Outcome(end, "--", null, null)));
      }
      talk.replies(Reply.retired());
    }
  }

  private static void playStart(Transcript talk) {
    Configuration.Tests tests = talk.configuration(Configuration.Tests.class);
    assertFalse(tests.coverage);
    assertEquals("/shop/target/proze/probes", tests.swapped.dir);
    assertTrue(tests.swapped.areProbes);
    assertEquals(asList("/shop", "/lib/junit.jar"), tests.guard.project);
    assertEquals("/shop/target", tests.guard.buildDir);
    assertFalse(tests.guard.allowNetwork);
    assertEquals(60_000, tests.guard.patienceMillis);
    talk.replies(Reply.ready());
    talk.job(Job.WarmUp.class);

    Job.Watch watch = talk.job(Job.Watch.class);
    assertFalse(watch.isAwaited());
    WatchedCall call = watch.calls.get(0);
    assertEquals("org/junit/Assert", call.owner);
    assertEquals("assertNotNull", call.name);
    assertEquals("(Ljava/lang/String;Ljava/lang/Object;)V", call.descriptor);
    assertEquals(asList(1), call.arguments);
    assertTrue(call.nullnessOnly);
  }

  private static void playBaseline(Transcript talk) {
    ProbedTest test = talk.job(Job.Baseline.class).test;
    assertEquals(asList(7, 2, 3), asList(test.id, test.assertions, test.slots));
    assertEquals(
        asList("acme.CartTest", "adds", "()V"),
        asList(test.type.name, test.method, test.descriptor));
    List<List<Value>> values = asList(valuesOf("tea"), valuesOf(), valuesOf(1, 2));
    Effects once = new Effects(asList("/shop/log/"), emptyList(), emptyList());
    talk.replies(
        Reply.run(HELD, values, 5200, EFFORT),
        Reply.alive(),
        Reply.run(HELD, values, 310, EFFORT),
        Reply.effects(SOME, once, null),
        Reply.done());
  }

  private static void playBatch(Transcript talk) {
    Job.Batch batch = talk.job(Job.Batch.class);
    assertEquals(7, batch.test.id);
    assertEquals(128, batch.canaryInterval);
    assertEquals(503_100, batch.limitMicros);
    assertEquals(5_000_410, batch.limitSteps);
    assertSameEffects(SOME, batch.permitted);
    assertEquals(
        asList(false, false, true, true), map(batch.trials, trial -> trial.setup.explains));
    assertSameValues(valuesOf("ale", 0), batch.trials.get(1).row);
    BatchSetup setup = batch.trials.get(1).setup;
    assertEquals(asList("java.lang.String", "int"), setup.columns);
    assertEquals(asList(0, -1, 1, -1), map(asList(0, 1, 2, 3), setup::column));
    assertEquals(asList(false, true, false, true), map(asList(0, 1, 2, 4), setup::leavesOut));

    String type = "java.lang.IllegalStateException";
    List<StackTraceElement> frames =
        asList(
            new StackTraceElement("acme.Cart", "add", null, 12),
            new StackTraceElement("acme.CartTest", "adds", null, -1));
    Explanation rejected = new Explanation(null, singletonMap(0, "expected \"tea\""));
    Explanation threw =
        new Explanation(new Thrown(type, "no \ud800\tin\u0001stock", frames), emptyMap());
    talk.replies(
        CANARY,
        Reply.trial(new Outcome(NORMAL, "v.", null, null)),
        Reply.trial(new Outcome(End.of(Status.SKIPPED), "-.", null, null)),
        Reply.trial(new Outcome(NORMAL, "x=", null, rejected)),
        Reply.trial(new Outcome(End.of(Status.FAILED), "!-", type, threw)),
        Reply.original(HELD, asList(0, 1)),
        Reply.done());
  }

  @Test
  void search() throws IOException {
    try (Transcript talk = new Transcript("search.txt")) {
      assertEquals(asList("SHOP_MODE"), talk.configuration(Configuration.Tests.class).elsewhere);
      talk.replies(Reply.ready());
      assertEquals(3, talk.job(Job.Enter.class).situation);
      talk.job(Job.Measure.class);
      talk.replies(Reply.done());
      Job.Batch batch = talk.job(Job.Batch.class);
      assertTrue(batch.measures && batch.trials.get(0).setup.isBrief);
      assertEquals(asList(300_410L, 25_165_824L), asList(batch.briefSteps, batch.briefBytes));
      List<Observation> observations = batch.trials.get(0).setup.observations;
      assertEquals(asList(0, 1), map(observations, observation -> observation.subject));
      assertEquals(asList("java.util.List", "size"), observations.get(0).accessors.get(1));
      talk.replies(
          CANARY,
          Reply.trial(
              new Outcome(NORMAL, "==", null, null)
                  .observing(
                      asList(Observed.of(3), Observed.of(observations)), null, Observed.MISSED)),
          Reply.trial(
              new Outcome(NORMAL, "==", null, null)
                  .thrownIn(2)
                  .observing(
                      asList(Observed.THREW, Observed.UNSTEADY),
                      new IllegalStateException(),
                      Observed.of("no stock"))),
          CANARY,
          Reply.done());

      batch = talk.job(Job.Batch.class);
      BatchSetup setup = batch.trials.get(0).setup;
      assertTrue(batch.test.isHost() && setup.notesOperands);
      assertEquals(asList("", "", "<init>"), map(setup.script.statements, it -> it.name));
      assertEquals(Instruction.Kind.CALLS, setup.script.views.get(0).path.get(1).kind);
      Aftermath left = new Aftermath(-41, 7, false);
      left.addReceived(0, "send(I)V");
      Observed calls = Observed.ofCalls(Arrays.<Object[]>asList(new Object[] {3}), new Object[0]);
      talk.replies(
          Reply.trial(
              new Outcome(NORMAL, "", null, null)
                  .observing(asList(calls), null, Observed.MISSED)
                  .comparing(asList(new Comparison("acme.Cart", 12, Value.of(3), Value.of(80))))
                  .leaving(left)),
          Reply.done());
    }
  }

  @Test
  void values() throws IOException {
    String text = "a\ud800\n\"\\é😀";
    List<Value> ofEachKind =
        valuesOf(
            null,
            true,
            Byte.MIN_VALUE,
            Short.MAX_VALUE,
            '\udc00',
            3,
            Long.MIN_VALUE,
            -0f,
            Double.NaN,
            text,
            Thread.State.NEW,
            new byte[] {0, -1},
            new int[][] {{1}},
            Collections.singletonMap("a", null));
    ofEachKind.add(new Value(Value.Kind.COMPONENTS, valuesOf("name", 1)));
    assertEquals(asList(Value.Kind.values()), map(ofEachKind, value -> value.kind));
    try (Transcript talk = new Transcript("values.txt")) {
      talk.configuration(Configuration.Tests.class);
      talk.replies(Reply.ready());
      talk.job(Job.Baseline.class);
      List<Value> more = valuesOf(Float.POSITIVE_INFINITY, Double.NEGATIVE_INFINITY, 0.1, "null");
      talk.replies(
          Reply.run(HELD, asList(ofEachKind, more, valuesOf(new StringBuilder())), 5200, EFFORT),
          Reply.run(HELD, asList(valuesOf(), valuesOf(), valuesOf()), 310, EFFORT),
          Reply.effects(NONE, NONE, End.timedOut()),
          Reply.done());

      List<BatchTrial> trials = talk.job(Job.Batch.class).trials;
      assertSameValues(ofEachKind, trials.get(0).row);
      List<Value> extremes = trials.get(1).row;
      assertEquals(Float.MIN_VALUE, Float.parseFloat(extremes.get(0).text));
      assertEquals(Double.MAX_VALUE, Double.parseDouble(extremes.get(1).text));
      assertSameValues(valuesOf(Double.NEGATIVE_INFINITY, Long.MAX_VALUE), extremes.subList(2, 4));
      talk.replies(CANARY, Reply.trial(HELD), Reply.trial(HELD), CANARY, Reply.done());
    }
  }

  @Test
  void verify() throws IOException {
    try (Transcript talk = new Transcript("verify.txt")) {
      assertTrue(talk.configuration(Configuration.Tests.class).guard.allowNetwork);
      talk.replies(Reply.ready());

      Job.Verify job = talk.job(Job.Verify.class);
      assertEquals("/shop/target/proze/generated", job.dir);
      assertEquals(RowOrder.REVERSED, job.order);
      GeneratedClass generated = job.classes.get(0);
      assertEquals("acme.CartProzeTest", generated.type.name);
      assertEquals(singletonList("acme.CartProzeTest$Adds#rows"), generated.providers);
      assertSameEffects(SOME, generated.permitted);
      assertEquals(2_000_000, generated.limitMicros);
      assertEquals(
          asList(
              "acme.CartProzeTest$Adds adds 2 FAILED timed out",
              "acme.CartProzeTest empties null FAILED the JVM died"),
          map(
              job.fatal,
              it ->
                  it.className
                      + " "
                      + it.method
                      + " "
                      + it.row
                      + " "
                      + it.status
                      + " "
                      + it.reason));
      Execution adds = new Execution("acme.CartProzeTest$Adds", "adds", 1, Status.FAILED, "");
      talk.replies(
          Reply.classStarted("acme.CartProzeTest"),
          Reply.started(adds),
          Reply.execution(adds.ended(Status.PASSED, "")),
          Reply.execution(
              new Execution("acme.CartProzeTest", "removes", null, Status.SKIPPED, "disabled")),
          Reply.done());

      for (RowOrder order : asList(RowOrder.AS_WRITTEN, RowOrder.SHUFFLED)) {
        assertEquals(order, talk.job(Job.Verify.class).order);
        talk.replies(Reply.done());
      }
    }
  }

  private static void assertSameEffects(Effects expected, Effects actual) {
    assertEquals(expected.written, actual.written);
    assertEquals(expected.endpoints, actual.endpoints);
    assertEquals(expected.commands, actual.commands);
  }

  private static void assertSameValues(List<Value> expected, List<Value> actual) {
    Function<Value, String> describe = value -> value.kind + " " + value.text + value.hashCode();
    assertEquals(map(expected, describe), map(actual, describe));
  }

  private static List<Value> valuesOf(Object... objects) {
    return map(asList(objects), Value::of);
  }

  private static List<File> files(String... paths) {
    return map(asList(paths), File::new);
  }

  private static <T, R> List<R> map(List<T> list, Function<T, R> function) {
    return list.stream().map(function).collect(toList());
  }
}
