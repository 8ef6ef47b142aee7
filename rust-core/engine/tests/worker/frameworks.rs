//! The same probe gives the same outcomes in every framework.

use crate::project::*;
use proze_engine::model::value::Value;

/// Counts set-ups, and fails the teardown for one row.
const MEMBERS: &str = "
    static int classSetUps; int setUps; String value;
    void down() { if (\"down\".equals(value)) throw new IllegalArgumentException(); setUps = 0; }";

fn body() -> String {
    [
        "value = Subject.echo(Probe.at(1, 0, \"a\"));".to_owned(),
        assertion(0, "Subject.check(\"\", value.length() == 1, value);"),
        assertion(1, "Subject.check(value, setUps == 1 && classSetUps > 0, 7);"),
        assertion(2, "Subject.check(\"\", value.charAt(0) > 0, System.nanoTime());"),
    ]
    .concat()
}

fn behaves_alike(dependencies: &[&str], test_class: TestClass, source: &str) {
    let mut project = Project::new(dependencies);
    project.add_probe(&source.replace("MEMBERS", MEMBERS), &body());
    let test = probed(test_class, 3);
    let mut worker = project.worker();
    worker.warm_up();

    let baseline = worker.baseline(&test).unwrap();
    assert_eq!(
        (&baseline.outcome.end, &*baseline.outcome.marks.to_string()),
        (&End::Normal, "==="),
        "{baseline:?}"
    );
    assert_eq!(baseline.values.clone().map(Vec::from), [(); 2].map(|()| vec![vec![Some(Value::text("a"))]]));
    assert_eq!(baseline.effects, Effects::default());

    let rows = ["a", "b", "long", "", "throw", "down", "exit", "hoard", "c"];
    let outcomes = worker.run(&test, &baseline, &trials(&rows)).unwrap();
    let expected = [
        "Normal ===",
        "Normal v==",
        "Normal x==",
        "Normal x=!",
        "Failed ---",
        "Failed x==",
        "Crashed(CalledExit(3)) ---",
        "Crashed(OutOfMemory) ---",
        "Normal v==",
    ];
    assert_eq!(summary(&outcomes), expected);
    assert_eq!(outcomes[3].thrown.as_deref(), Some("java.lang.StringIndexOutOfBoundsException"));
    assert_eq!(outcomes[4].thrown.as_deref(), Some("java.lang.IllegalStateException"));

    let suite = project.jvm().run_suite(suite(std::slice::from_ref(&test.class))).unwrap().results;
    let passed = format!("{}#testIt Passed", test.class.name.replace("acme.", ""));
    assert!(suite_summary(&suite).contains(&passed), "{suite:?}");
}

#[test]
fn junit_3_alone_with_a_decorated_suite() {
    let source = "package acme; import junit.framework.*; public class T extends TestCase { MEMBERS
        public static Test suite() {
            return new junit.extensions.TestSetup(new TestSuite(T.class)) { protected void setUp() { classSetUps++; } };
        }
        protected void setUp() { setUps++; }
        protected void tearDown() { down(); }
        public void testOther() { fail(); }
        public void testIt() throws Exception { BODY } }";
    behaves_alike(&["junit:junit:3.8.1"], class("T", Framework::JUnit3), source);
}

const JUNIT_4_INHERITED: &str = "package acme; import org.junit.*; public class T { MEMBERS
    @BeforeClass public static void once() { classSetUps++; }
    @Before public void up() { setUps++; }
    @After public void after() { down(); }
    @Test public void testOther() { Assert.fail(); }
    @Test public void testIt() throws Exception { BODY }
    RUNNER public static class Heir extends T {} }";

#[test]
fn junit_4_inherited_under_mockitos_runner() {
    let source = JUNIT_4_INHERITED
        .replace("RUNNER", "@org.junit.runner.RunWith(org.mockito.junit.MockitoJUnitRunner.class)");
    let source = source.replace("extends T {}", "extends T { @org.mockito.Mock Subject subject; }");
    let dependencies = [JUNIT_4[0], "org.mockito:mockito-core:5.20.0"];
    behaves_alike(&dependencies, class("T$Heir", Framework::JUnit4), &source);
}

#[test]
fn junit_4_before_it_had_schedulers() {
    behaves_alike(
        &["junit:junit:4.4"],
        class("T$Heir", Framework::JUnit4),
        &JUNIT_4_INHERITED.replace("RUNNER", ""),
    );
}

const JUPITER_NESTED: &str = "package acme; import org.junit.jupiter.api.*; public class T { MEMBERS
    @BeforeAll static void once() { classSetUps++; }
    @BeforeEach void up() { setUps++; }
    @AfterEach void after() { down(); }
    @Nested class Inner {
        @Test void testOther() { Assertions.fail(\"\"); }
        @Test void testIt() throws Exception { BODY } } }";

#[test]
fn junit_5_nested() {
    behaves_alike(JUNIT_5, class("T$Inner", Framework::Jupiter), JUPITER_NESTED);
}

#[test]
fn junit_5_0() {
    let dependencies =
        ["org.junit.jupiter:junit-jupiter-engine:5.0.3", "org.junit.platform:junit-platform-launcher:1.0.3"];
    behaves_alike(&dependencies, class("T$Inner", Framework::Jupiter), JUPITER_NESTED);
}

#[test]
fn junit_6() {
    let dependencies =
        ["org.junit.jupiter:junit-jupiter:6.1.3", "org.junit.platform:junit-platform-launcher:6.1.3"];
    behaves_alike(&dependencies, class("T$Inner", Framework::Jupiter), JUPITER_NESTED);
}

const TESTNG_DEPENDENT: &str = "package acme; import org.testng.annotations.*; public class T { MEMBERS
    @BeforeMethod public void up() { setUps = 1; value = null; }
    @AfterMethod public void after() { down(); }
    @Test public void first() { classSetUps++; }
    @Test public void testOther() { org.testng.Assert.fail(); }
    @Test(dependsOnMethods = \"first\") public void testIt() throws Exception { BODY } }";

#[test]
fn testng_6_with_a_dependency() {
    behaves_alike(&["org.testng:testng:6.14.3"], class("T", Framework::TestNg), TESTNG_DEPENDENT);
}

#[test]
fn testng_6_5_which_repeats_its_events() {
    behaves_alike(&["org.testng:testng:6.5.2"], class("T", Framework::TestNg), TESTNG_DEPENDENT);
}

#[test]
fn testng_5() {
    behaves_alike(&["org.testng:testng:5.14.10"], class("T", Framework::TestNg), TESTNG_DEPENDENT);
}

#[test]
fn testng_7_annotated_as_a_class() {
    let source = TESTNG_DEPENDENT
        .replace("public class T", "@Test public class T")
        .replace("@Test(dependsOnMethods = \"first\")", "")
        .replace("@Test public void first", "@BeforeClass public void first");
    behaves_alike(&["org.testng:testng:7.12.0"], class("T", Framework::TestNg), &source);
}
