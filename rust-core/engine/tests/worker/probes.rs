//! What the calls in a probe mean, and how probes compile.

use crate::project::*;
use proze_engine::jvm::Compilation;
use proze_engine::model::ids::Part;
use proze_engine::model::types::{Primitive, Type};
use proze_engine::model::value::Value;
use std::sync::Arc;

const SOURCE: &str = "package acme; import java.util.*; public class T {
    static class Box { Object content; Box(Object content) { this.content = content; } }
    @org.junit.After public void down() { Subject.check(\"\", true, System.nanoTime()); }
    @org.junit.Test public void testIt() throws Exception { BODY } }";

fn start(body: &str, test: &ProbedTest) -> (Project, Worker, Baseline) {
    let mut project = Project::new(JUNIT_4);
    project.add_probe(SOURCE, body);
    let mut worker = project.worker();
    let baseline = worker.baseline(test).unwrap();
    assert_eq!(baseline.outcome.end, End::Normal, "{baseline:?}");
    (project, worker, baseline)
}

#[test]
fn values_cross_in_both_directions_exactly() {
    let primitive = Type::Primitive;
    let cases = [
        ("true", "false", primitive(Primitive::Boolean), Value::Boolean(true)),
        ("(byte) -128", "(byte) 0", primitive(Primitive::Byte), Value::Byte(-128)),
        ("(short) -2", "(short) 0", primitive(Primitive::Short), Value::Short(-2)),
        ("'\\udc00'", "'a'", primitive(Primitive::Char), Value::Char(0xdc00)),
        ("Long.MIN_VALUE", "0L", primitive(Primitive::Long), Value::Long(i64::MIN)),
        ("-0.0f", "0f", primitive(Primitive::Float), Value::float(-0.0)),
        ("Float.MIN_VALUE", "0f", primitive(Primitive::Float), Value::Float(1)),
        ("Double.NaN", "0d", primitive(Primitive::Double), Value::double(f64::NAN)),
        ("-1e300", "0d", primitive(Primitive::Double), Value::double(-1e300)),
        ("(Integer) null", "(Integer) 0", Type::Boxed(Primitive::Int), Value::Null),
        ("\"\\ud800\\n\\\"é\"", "\"\"", Type::String, Value::Text([0xd800, 10, 34, 0xe9].into())),
        (
            "Thread.State.NEW",
            "Thread.State.BLOCKED",
            Type::Enum("java.lang.Thread$State".into()),
            Value::Enum("NEW".into()),
        ),
    ];
    let count = cases.len();
    let statement = |(k, (special, plain, ..)): (usize, &(&str, &str, Type, Value))| {
        let (fed, recorded) =
            (format!("Probe.at(1, {k}, {plain})"), format!("Probe.at(1, {}, {special})", count + k));
        assertion(k, &format!("Subject.check(\"\", Objects.equals({fed}, {recorded}), 0);"))
    };
    let test = ProbedTest { slots: 2 * count, ..probed(class("T", Framework::JUnit4), count) };
    let (_project, mut worker, baseline) =
        start(&cases.iter().enumerate().map(statement).collect::<String>(), &test);

    let row: Vec<_> = cases.iter().map(|case| case.3.clone()).collect();
    assert_eq!(baseline.values[0].raw[count..].concat(), row.iter().cloned().map(Some).collect::<Vec<_>>());
    assert_eq!(baseline.outcome.marks.to_string(), "x".repeat(count));
    let columns = cases.iter().map(|case| case.2.clone()).collect();
    let setup = TrialSetup { columns, bindings: (0..count).map(bound).collect(), ..TrialSetup::default() };
    let outcomes = worker.run(&test, &baseline, &[Trial { row, setup: Arc::new(setup) }]).unwrap();
    assert_eq!(outcomes[0].marks.to_string(), "=".repeat(count));
}

#[test]
fn a_lone_surrogate_in_a_message_does_not_break_the_reply() {
    let body = assertion(0, "String s = Probe.at(1, 0, \"a\"); Subject.check(\"\", true, s);")
        + "if (!Probe.at(1, 0, \"a\").equals(\"a\")) throw new IllegalStateException(\"x\\ud800\\n\");";
    let test = probed(class("T", Framework::JUnit4), 1);
    let (_project, mut worker, baseline) = start(&body, &test);
    let setup = Arc::new(TrialSetup { explain: true, ..text_setup() });

    let outcomes = worker.run(&test, &baseline, &[Trial { row: vec![Value::text("b")], setup }]).unwrap();

    assert_eq!(outcomes[0].explanation.as_ref().unwrap().cause.as_ref().unwrap().message, "x?\n");
}

#[test]
fn calls_watched_later_reach_the_running_jvm_and_those_after_it() {
    let source = |package: &str| {
        let method = "@org.junit.Test public void testIt() { BODY }";
        format!("package {package}; public class T {{ {method} }}")
    };
    let check = assertion(0, "acme.Subject.check(\"\", true, acme.Subject.echo(Probe.at(1, 0, \"a\")));");
    let marks = |worker: &mut Worker, name: &str, rows: &[&str]| {
        let test = probed(class(name, Framework::JUnit4), 1);
        let baseline = worker.baseline(&test).unwrap();
        summary(&worker.run(&test, &baseline, &trials(rows)).unwrap())
    };
    let mut project = Project::new(JUNIT_4);
    let mut worker = project.jvm().worker(&project.probes_dir);
    project.add_probe(&source("acme.first"), &check);
    assert_eq!(marks(&mut worker, "first.T", &["b"]), ["Normal ="]);

    project.add_probe(&source("acme.second"), &check);
    worker.watch(&[subject_check()]);

    assert_eq!(marks(&mut worker, "second.T", &["b"]), ["Normal v"]);
    assert_eq!(marks(&mut worker, "first.T", &["b"]), ["Normal ="], "the same JVM still runs");
    assert_eq!(marks(&mut worker, "first.T", &["poison", "b"]), ["Flaky -", "Normal v"]);
}

#[test]
fn digests_follow_values_and_ignore_identity() {
    let checked = [
        "new Box(new Box(new char[][] {text.toCharArray()}))",
        "Collections.unmodifiableMap(new HashMap<>(Collections.singletonMap(1, Optional.of(text))))",
        "new StringBuilder(text)",
        "new java.util.concurrent.atomic.AtomicInteger(text.charAt(0))",
        "new Box(new Object())",
        "(java.util.function.Supplier<String>) () -> text",
        "Collections.unmodifiableList(new AbstractList<String>() {
            public String get(int i) { throw new Error(); } public int size() { throw new Error(); } })",
    ];
    let statements =
        checked.iter().enumerate().map(|(k, it)| assertion(k, &format!("Subject.check(text, true, {it});")));
    let body = format!("String text = Probe.at(1, 0, \"a\"); {}", statements.collect::<String>());
    let test = probed(class("T", Framework::JUnit4), checked.len());
    let (_project, mut worker, baseline) = start(&body, &test);

    let outcomes = worker.run(&test, &baseline, &trials(&["a", "b"])).unwrap();

    assert_eq!(summary(&outcomes), ["Normal =======", "Normal vvvv==="]);
}

#[test]
fn steps_can_be_left_out_left_open_unmet_and_explained() {
    let body = [
        "String text = Probe.at(1, 0, \"a\"); if (Probe.run(1, 3)) Subject.echo(text);",
        &assertion(0, "for (char c : text.toCharArray()) Subject.check(\"not \" + c, c != 'x', 0);"),
        "Probe.open(1, 1); Subject.check(\"open\", text.charAt(0) != 'o', 0); Probe.close(1, 1);
         Probe.on(1, 2); if (text.equals(\"unmet\")) Probe.unmet(1, 2);
         try { Probe.fail(2, 0, new java.io.IOException()); throw new Error(); } catch (Exception ofAnotherTest) {}",
    ];
    let test = probed(class("T", Framework::JUnit4), 3);
    let (_project, mut worker, baseline) = start(&body.concat(), &test);
    let mut trials = trials(&["o", "", "unmet", "throw", "throw", "ax"]);
    trials[3].setup = Arc::new(TrialSetup {
        left_out: [Part::Assertion(0.into()), Part::Action(0.into())].into(),
        ..text_setup()
    });
    trials[4].setup = Arc::new(TrialSetup { explain: true, ..text_setup() });
    trials[5].setup = trials[4].setup.clone();

    let outcomes = worker.run(&test, &baseline, &trials).unwrap();

    let expected = ["Failed =x-", "Failed v!-", "Normal v=x", "Normal .==", "Failed ---", "Normal x=="];
    assert_eq!(summary(&outcomes), expected);
    assert_eq!(outcomes[0].thrown, None);
    assert_eq!(outcomes[4].explanation.as_ref().unwrap().cause.as_ref().unwrap().message, "no throw");
    assert_eq!(outcomes[5].explanation.as_ref().unwrap().rejections, [(0.into(), "not x".to_owned())]);
}

#[test]
fn the_compiler_reports_every_error_and_leaves_no_class() {
    let mut project = Project::new(JUNIT_4);
    let dir = project.probes_dir.clone();
    let sources = [
        "package acme; public class Fine { @SuppressWarnings(\"x\") java.util.List raw = new java.util.Date(0, 0, 0) == null ? null : null; }",
        "package acme; public class Typed {\n int a = \"\";\n int b = missing; }",
        "package acme; public class Flow { int f() { int a;\n return a; } }",
    ];

    let errors = project.try_compile(&dir, &sources);

    let places: Vec<_> = errors.iter().map(|error| (error.file.as_str(), error.line)).collect();
    assert_eq!(places, [("acme/Typed.java", 2), ("acme/Typed.java", 3), ("acme/Flow.java", 2)]);
    assert!(!dir.join("acme/Fine.class").exists());
    project.compile(&dir, &sources[..1]);
    assert!(dir.join("acme/Fine.class").exists());
}

#[test]
fn coverage_tells_the_branches_of_each_row_from_the_suites() {
    let mut project = Project::new(JUNIT_4);
    project.add_probe(
        &SOURCE.replace("@org.junit.After", ""),
        "Subject.sign(Integer.parseInt(Probe.at(1, 0, \"1\")));",
    );
    project.add_tests(&[
        "package acme; public class S { @org.junit.Test public void up() { Subject.sign(5); } }",
    ]);
    let test = probed(class("T", Framework::JUnit4), 0);
    let jvm = project.jvm();
    let mut worker = project.worker();
    let baseline = worker.baseline(&test).unwrap();

    let classes = [class("S", Framework::JUnit4)];
    let suite = jvm.run_suite(SuitePlan { coverage: true, ..suite(&classes) }).unwrap().branches;
    let rows = trials(&["7", "0", "-1", "x"]);
    // Its JVM has loaded the class already.
    let taken = worker.cover(&test, &baseline, &rows).unwrap();
    let taken: Vec<Branches> = taken.into_iter().map(|(_, covered)| covered.branches).collect();

    assert_eq!(taken[0], suite);
    assert_eq!(taken.iter().map(Branches::len).collect::<Vec<_>>(), [2, 2, 1, 0]);
    assert_eq!(taken.iter().map(|row| row.difference(&suite).len()).collect::<Vec<_>>(), [0, 1, 1, 0]);
    assert_eq!(taken.iter().fold(suite, |all, row| all.union(row)).len(), 4);
}

#[test]
fn a_warning_is_an_error_on_its_line_only_when_compiling_as_the_build_does() {
    let mut project = Project::new(JUNIT_4);
    project.module.compiler.arguments = vec!["-Werror".to_owned(), "-Xlint:all".to_owned()];
    let mut compiler = project.jvm().compiler();
    let mut lines = |is_as_built| {
        let sources =
            vec![("acme/T.java".to_owned(), "package acme; class T {\n java.util.List raw; }".to_owned())];
        let compilation =
            Compilation { sources, output_dir: project.probes_dir.clone(), level: 8, is_as_built };
        Vec::from_iter(compiler.compile(&compilation).unwrap().iter().map(|error| error.line))
    };
    assert_eq!([lines(false), lines(true)], [vec![], vec![2]]);
}

#[test]
fn bytes_that_the_jdk_digests_count_as_work() {
    let body = "java.security.MessageDigest digest = java.security.MessageDigest.getInstance(\"SHA-1\");
        byte[] block = new byte[1000];
        for (int i = 0; i < 100; i++) { digest.update(block); digest.update(block, 0, 600); digest.update(java.nio.ByteBuffer.wrap(block, 0, 400)); }";
    let (_project, _worker, baseline) = start(body, &probed(class("T", Framework::JUnit4), 0));
    assert!((50_000..51_000).contains(&baseline.effort.steps), "{baseline:?}");
}
