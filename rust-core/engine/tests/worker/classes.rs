//! Whole classes: the project's suite, and generated tests.

use crate::project::*;
use std::fs;
use std::process::Command;
use xtask::java::java_home;

fn all_frameworks() -> Project {
    Project::new(&[JUNIT_4, JUNIT_5, &["org.testng:testng:7.12.0"]].concat())
}

#[test]
fn the_suite_runs_with_the_builds_settings_and_outlives_a_class_that_exits() {
    let mut project = all_frameworks();
    project.add_tests(&[
        "package acme; public class Three extends junit.framework.TestCase {
            public void testSettings() throws Exception {
                assertEquals(\"b c\", System.getProperty(\"a\") + \" \" + System.getenv(\"VARIABLE\"));
                assertEquals(-1, System.in.read());
                new java.io.FileOutputStream(java.io.FileDescriptor.out).write('{'); } }",
        "package acme; import org.junit.*; public class Four {
            public interface Slow {}
            @Test public void fails() { throw new IllegalStateException(\"secret\"); }
            @Test public void assumes() { Assume.assumeTrue(false); }
            @Ignore @Test public void ignored() {}
            @org.junit.experimental.categories.Category(Slow.class) @Test public void slow() {} }",
        "package acme; @org.junit.FixMethodOrder(org.junit.runners.MethodSorters.NAME_ASCENDING) public class Exits {
            @org.junit.Test public void exits() { System.exit(4); }
            @org.junit.Test public void follows() {} }",
        "package acme; import org.junit.jupiter.api.*; public class Five {
            @RepeatedTest(2) void second(RepetitionInfo info) { Assertions.assertEquals(1, info.getCurrentRepetition()); }
            @Tag(\"Slow\") @Test void slow() {}
            @Disabled @Nested class Off { @Test void never() {} } }",
        "package acme; import org.testng.annotations.*; public class Ng {
            @Test public void passes() {}
            @Test(groups = \"Slow\") public void slow() {} }",
    ]);
    let settings = &mut project.module.test;
    settings.system_properties.insert("a".into(), "b".into());
    settings.environment.insert("VARIABLE".into(), "c".into());
    settings.excluded_groups.push("Slow".into());
    // Long enough to need an argument file.
    project.module.class_path.extend((0..500).map(|n| project.root.path().join(format!("missing-{n}.jar"))));
    use Framework::*;
    let names = [
        ("Three", JUnit3),
        ("Exits", JUnit4),
        ("Four", JUnit4),
        ("Gone", JUnit4),
        ("Five", Jupiter),
        ("Ng", TestNg),
    ];

    let results = project
        .jvm()
        .run_suite(suite(&names.map(|(name, framework)| class(name, framework))))
        .unwrap()
        .results;

    let expected = [
        "Exits#exits Failed the JVM exited with status 4",
        "Exits#follows Passed",
        "Five#second Failed org.opentest4j.AssertionFailedError",
        "Five$Off# Skipped disabled",
        "Four#assumes Skipped an assumption failed",
        "Four#fails Failed java.lang.IllegalStateException",
        "Four#ignored Skipped disabled",
        "Gone# Failed java.lang.ClassNotFoundException",
        "Ng#passes Passed",
        "Three#testSettings Passed",
    ];
    assert_eq!(suite_summary(&results), expected);
}

#[test]
fn a_bad_jvm_argument_is_named() {
    let mut project = Project::new(JUNIT_4);
    project.module.test.jvm_arguments.push("--no-such-option".into());
    let error = project.jvm().run_suite(suite(&[class("T", Framework::JUnit4)])).err().unwrap().to_string();
    assert!(error.contains("would not start") && error.contains("--no-such-option"), "{error}");
}

#[test]
fn a_modular_project_runs_on_the_module_path() {
    let mut project = Project::new(JUNIT_5);
    let source =
        "package acme; class T { @org.junit.jupiter.api.Test void testIt() throws Exception { BODY } }";
    let in_module =
        "Subject.check(\"\", Class.class.getMethod(\"getModule\").invoke(new Object() {}.getClass())
        .toString().equals(\"module shop\"), Probe.at(1, 0, \"a\"));";
    project.add_probe(source, &assertion(0, in_module));
    let descriptor = project.module.base_dir.join("module-info.java");
    fs::write(&descriptor, "module shop {}").unwrap();
    let mut javac = Command::new(java_home().join("bin/javac"));
    assert!(javac.arg("-d").arg(&project.module.main_classes[0]).arg(descriptor).status().unwrap().success());
    project.module.test.use_module_path = true;
    let test = probed(class("T", Framework::Jupiter), 1);

    let mut worker = project.worker();
    let baseline = worker.baseline(&test).unwrap();

    assert_eq!(summary(&worker.run(&test, &baseline, &trials(&["b"])).unwrap()), ["Normal v"]);
}

#[test]
fn verification_maps_reordered_rows_back_and_fails_only_the_bad_ones() {
    const ROWS: &str =
        "new Object[][] {{\"a\"}, {\"throw\"}, {\"b\"}, {\"exit\"}, {\"stuck\"}, {\"delete\"}}";
    const BODY: &str = "Subject.echo(text);
        if (text.equals(\"delete\")) new java.io.File(\"pom.xml\").delete();
        if (text.equals(\"stuck\")) while (true) try { Thread.sleep(1000); } catch (Throwable ignored) {}
        Subject.check(\"\", getClass().getResource(\"/\").getPath().endsWith(\"test-classes/\"), 0);
        Subject.check(\"\", !text.equals(\"a\") || seen, 0); seen = true;";
    let sources = [
        "package acme; import org.junit.runners.*;
         @org.junit.runner.RunWith(org.junit.experimental.runners.Enclosed.class) public class Four {
            @org.junit.runner.RunWith(Parameterized.class) public static class Case { static boolean seen;
                @Parameterized.Parameters public static java.util.List<Object[]> rows() { return java.util.Arrays.asList(ROWS); }
                @Parameterized.Parameter public String text;
                @org.junit.Test public void run() throws Exception { BODY } } }",
        "package acme; import org.junit.jupiter.params.*; public class Five { static boolean seen;
            static java.util.stream.Stream<Object[]> rows() { return java.util.Arrays.stream(ROWS); }
            @ParameterizedTest @org.junit.jupiter.params.provider.MethodSource(\"rows\")
            void run(String text) throws Exception { BODY } }",
        "package acme; import org.testng.annotations.*; public class Ng { static boolean seen;
            @DataProvider public static Object[][] rows() { return ROWS; }
            @Test(dataProvider = \"rows\") public void run(String text) throws Exception { BODY } }",
    ];
    let mut project = all_frameworks();
    let dir = project.module.output_dir.join("ready-classes");
    let sources = sources.map(|source| source.replace("ROWS", ROWS).replace("BODY", BODY));
    project.compile(&dir, &sources.each_ref().map(String::as_str));
    let names = [
        ("Four", "Four$Case", Framework::JUnit4),
        ("Five", "Five", Framework::Jupiter),
        ("Ng", "Ng", Framework::TestNg),
    ];
    let classes = names.map(|(name, holder, framework)| GeneratedClass {
        methods: Vec::new(),
        class: class(name, framework),
        providers: vec![(format!("acme.{holder}"), "rows".into())],
        permitted: Effects::default(),
        limit_micros: 2_000_000,
    });

    let executions = project.jvm().verify(&dir, &classes, RowOrder::Reversed, Renewal::Jvm).unwrap();

    for (_, holder, _) in names {
        let mut own: Vec<_> = executions.iter().filter(|it| it.class == format!("acme.{holder}")).collect();
        own.sort_by_key(|execution| execution.row);
        let reasons: Vec<_> =
            own.iter().map(|it| (it.row.unwrap(), it.reason.split(':').next().unwrap())).collect();
        let expected =
            ["", "java.lang.IllegalStateException", "", "called System.exit(3)", "timed out", "blocked"];
        assert_eq!(reasons, expected.into_iter().enumerate().collect::<Vec<_>>(), "{own:?}");
        assert!(own.iter().all(|it| (it.status == Status::Passed) == it.reason.is_empty()), "{own:?}");
    }
    assert_eq!(executions.len(), 18);
}

#[test]
fn verification_reorders_plain_methods() {
    let mut project = all_frameworks();
    let dir = project.module.output_dir.join("ready-classes");
    let names = [
        ("Four", "org.junit", Framework::JUnit4),
        ("Five", "org.junit.jupiter.api", Framework::Jupiter),
        ("Ng", "org.testng.annotations", Framework::TestNg),
    ];
    for (name, package, _) in names {
        let methods =
            ["a", "b", "c"].map(|method| format!("@{package}.Test public void {method}() {{}}")).concat();
        project.compile(&dir, &[&format!("package acme; public class {name} {{ {methods} }}")]);
    }
    let classes = names.map(|(name, _, framework)| GeneratedClass {
        methods: Vec::new(),
        class: class(name, framework),
        providers: Vec::new(),
        limit_micros: 10_000_000,
        permitted: Effects::default(),
    });

    let executions = project.jvm().verify(&dir, &classes, RowOrder::Reversed, Renewal::Jvm).unwrap();

    assert_eq!(executions.iter().map(|it| it.method.as_str()).collect::<String>(), "cbacbacba");
    assert!(executions.iter().all(|it| it.status == Status::Passed && it.row.is_none()));
}

#[test]
fn a_spare_jvm_forgets_the_projects_state_and_only_a_fresh_one_fails_a_test() {
    let mut project = Project::new(JUNIT_4);
    let dir = project.module.output_dir.join("ready-classes");
    let leaves = "assertEquals(1, ++Leaves.runs); assertNull(System.setProperty(\"left\", \"over\"));
        assertTrue(new java.io.File(System.getProperty(\"java.io.tmpdir\"), \"left\").createNewFile());";
    let bodies = [
        ("Leaves", format!("{leaves} Thread.currentThread().setName(\"used\");")),
        ("NeedsSpare", format!("{leaves} assertEquals(\"used\", Thread.currentThread().getName());")),
        ("NeedsFresh", "assertSame(ClassLoader.getSystemClassLoader(), getClass().getClassLoader());".into()),
    ];
    let source = |(name, body): (&str, String)| {
        format!(
            "package acme; import static org.junit.Assert.*; public class {name} {{ static int runs;
            @org.junit.Test public void runs() throws Exception {{ {body} }} }}"
        )
    };
    project.compile(&dir, &bodies.map(source).each_ref().map(String::as_str));
    let jvm = project.jvm().with_spares(1);
    let passes = |name: &str, renewal| {
        let (methods, providers, permitted) = Default::default();
        let class = class(name, Framework::JUnit4);
        let generated = GeneratedClass { class, methods, providers, permitted, limit_micros: 10_000_000 };
        let executions = jvm.verify(&dir, &[generated], RowOrder::AsWritten, renewal).unwrap();
        executions.len() == 1 && executions[0].status == Status::Passed
    };

    assert!(passes("Leaves", Renewal::Jvm) && passes("NeedsSpare", Renewal::Classes));
    assert!(!passes("NeedsSpare", Renewal::Jvm));
    assert!(passes("NeedsFresh", Renewal::Classes));
}
