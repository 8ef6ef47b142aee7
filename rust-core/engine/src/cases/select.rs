use super::snippet::{Snippet, shortened};
use crate::model::reason::Reason;
use crate::model::suite::Framework;
use crate::model::target::Target;
use crate::model::test::Test;
use crate::pipeline::selected::Selected;
use proptest::prelude::*;

const BOX: &str = "class Box {
    enum Size { SMALL }
    void label(String text) {}
    void label(int number) {}
    void resize(Size size, Integer by) {}
    void fill(java.util.List<Thread> items) {}
    void stack(Thread by, String... items) {}
    String label() { return null; }
    int count() { return 0; }
}";

/// A test class with these members, and `box` to call.
fn tests(members: &str) -> Snippet {
    Snippet::new(&format!("class BoxTest {{\nBox box = new Box();\n{members}\n}}\n{BOX}"))
}

fn each_test(snippet: Snippet, describe: impl Fn(&Test, &Selected) -> Vec<String>) -> Vec<String> {
    snippet.selected(|selected| {
        let line = |test: &Test| format!("{}: {}", test.method, describe(test, selected).join(" | "));
        selected.selection.tests.iter().map(line).collect()
    })
}

#[test]
fn a_target_takes_a_value_that_can_be_captured() {
    let snippet = tests(
        r#"@Test void all() {
            box.label("a");
            box.label(1);
            box.resize(Box.Size.SMALL, 2);
            box.fill(null);
            box.stack(null, "a");
            "text".substring(1);
            assertEquals(0, box.count());
        }"#,
    );
    let targets = snippet.selected(|it| {
        let names = |target: &Target| Vec::from_iter(target.parameters.iter().map(|it| it.name.clone()));
        it.selection.targets.iter().map(|it| format!("{}{:?}", it.name, names(it))).collect::<Vec<_>>()
    });
    assert_eq!(
        targets,
        [r#"label["number"]"#, r#"label["text"]"#, r#"resize["size", "by"]"#, r#"stack["items"]"#]
    );
}

#[test]
fn each_invoke_knows_its_line() {
    let snippet = tests(
        r#"@Test void twice() {
            try { box.label("a"); }
            finally { box.label(1); }
            box.label("b");
            assertNull(box.label());
        }"#,
    );
    let lines = snippet.selected(|selected| {
        let class = selected.code.classes.tests.values().next().unwrap();
        let invokes = &class.method("twice", "()V").unwrap().invokes;
        Vec::from_iter(invokes.iter().map(|it| it.line.unwrap() - invokes[0].line.unwrap()))
    });
    assert_eq!(lines, [0, 1, 1, 2, 3, 3]);
}

#[test]
fn calls_are_one_site_only_if_they_are_sure_to_pass_the_same() {
    let snippet = tests(
        r#"@Test void changed() { String s = "a"; box.label(s); s += "b"; box.label(s); assertNull(box.label()); }
        @Test void computed() { box.label("a".trim()); box.label("a".trim()); assertNull(box.label()); }
        @Test void literals() { box.label("a"); box.label("b"); box.label("a"); assertNull(box.label()); }
        @Test void local() { String s = "a"; box.label(s); box.label(s); assertNull(box.label()); }"#,
    );
    let calls =
        each_test(snippet, |test, _| test.sites.iter().map(|site| site.calls.len().to_string()).collect());
    assert_eq!(calls, ["changed: 1 | 1", "computed: 1 | 1", "literals: 2 | 1", "local: 2"]);
}

#[test]
fn an_argument_links_to_its_other_uses_unless_java_needs_a_constant_there() {
    let snippet = tests(
        r#"@Test void again() { box.label("a"); assertEquals("a", box.label()); assertNotEquals("b", box.label()); }
        @Test void inSwitch() { box.label(1); switch (box.count()) { case 1: assertEquals(1, box.count()); } }
        @Test void nothing() { box.label(null); assertEquals(null, box.label()); }"#,
    );
    let links = each_test(snippet, |test, selected| {
        let links = test.sites.iter().flat_map(|site| &site.links);
        links.map(|link| selected.code.of(test).slot(link.slot).parent().text().to_owned()).collect()
    });
    assert_eq!(links, [r#"again: ("a", box.label())"#, "inSwitch: (1, box.count())", "nothing: "]);
}

#[test]
fn each_way_to_assert_has_its_form() {
    let snippet = tests(
        r#"void checkEmpty() { assertEquals(0, box.count()); }
        @Test void byHelper() { box.label(1); checkEmpty(); }
        @Test void byKeyword() { box.label(1); assert box.count() == 0; }
        @Test void guarded() { box.label(1); if (box.count() > 0) fail(); }
        @Test void inOpenLoop() { box.label(1); while (box.count() > 0) { assertTrue(true); } }
        @Test void mustThrow() { try { box.label(1); fail(); } catch (RuntimeException expected) {} }
        @Test void withResult() { Exception e = assertThrows(Exception.class, () -> box.label(1)); assertNotNull(e); }
        @org.junit.Test(expected = Exception.class) public void announced() { box.label(1); }"#,
    );
    let forms = each_test(snippet, |test, selected| {
        let describe = |(id, it): (_, &crate::model::test::Assertion)| {
            let notes = [(it.is_weak, " weak"), (it.may_drive_loop, " driving")];
            let notes: String = notes.iter().filter(|note| note.0).map(|note| note.1).collect();
            format!("{:?} {}{notes}", it.form, selected.code.of(test).assertion(id).kind())
        };
        test.assertions.iter_enumerated().map(describe).collect()
    });
    let expected = [
        "announced: Expectation annotation",
        "byHelper: Free expression_statement",
        "byKeyword: Free assert_statement",
        "guarded: Free if_statement",
        "inOpenLoop: Free expression_statement driving",
        "mustThrow: Free try_statement",
        "withResult: Pinned local_variable_declaration | Free expression_statement weak",
    ];
    assert_eq!(forms, expected);
}

#[test]
fn a_test_that_cannot_be_used_has_its_reason() {
    let snippet = tests(
        r#"@Test @Disabled void disabled() { box.label(1); assertNull(box.label()); }
        @TestFactory Iterable<DynamicTest> factory() { box.label(1); return null; }
        @Test void mocked() { Box mock = org.mockito.Mockito.mock(Box.class); org.mockito.Mockito.verify(mock).label(1); }
        @Test void silent() { box.label(1); }
        @Test void unrelated() { assertEquals(0, box.count()); }"#,
    );
    let (skips, unfit) = snippet.selected(|it| (shortened(&it.selection.skipped), it.selection.unfit.len()));
    let expected = [
        ("disabled", Reason::Disabled),
        ("factory", Reason::Template),
        ("mocked", Reason::CallOnMock),
        ("silent", Reason::NoAssertion),
        ("snippet", Reason::NoFitTest),
    ];
    assert_eq!(skips, expected.map(|(what, reason)| (what.to_owned(), reason)));
    assert_eq!(unfit, 1, "only the mocked one asserts and would run");
}

#[test]
fn each_framework_is_known_and_an_inherited_test_runs_in_its_subclass() {
    let body = "{ new Box().label(1); assert true; }";
    let snippet = Snippet::new(&format!(
        "abstract class BaseTest {{ @Test void inherited() {body} }}
        class ChildTest extends BaseTest {{ @Nested class Inner {{ @Test void nested() {body} }} }}
        public class NgTest {{ @org.testng.annotations.Test public void next() {body} }}
        public class OldTest extends junit.framework.TestCase {{ public void testOld() {body} public void other() {body} }}
        class OldProzeTest {{ @Test void generated() {body} }}
        {BOX}"
    ));
    let found = snippet.selected(|it| {
        let named = |test: &Test| (test.id.to_string().split_once('.').unwrap().1.to_owned(), test.framework);
        it.selection.tests.iter().map(named).collect::<Vec<_>>()
    });
    let expected = [
        ("ChildTest#inherited", Framework::Jupiter),
        ("ChildTest$Inner#nested", Framework::Jupiter),
        ("NgTest#next", Framework::TestNg),
        ("OldTest#testOld", Framework::JUnit3),
    ];
    assert_eq!(found, expected.map(|(id, framework)| (id.to_owned(), framework)));
}

#[test]
fn settings_narrow_the_tests_but_not_what_is_captured() {
    let members = r#"@Test void one() { box.label(1); assertNull(box.label()); }
        @Test void two() { box.label(1); box.resize(Box.Size.SMALL, 2); assertNull(box.label()); }"#;
    let narrowed = |setting, value| {
        tests(members).set(setting, value).selected(|it| {
            let sites: Vec<usize> = it.selection.tests.iter().map(|test| test.sites.len()).collect();
            (sites, it.selection.targets.len(), it.idle.clone())
        })
    };
    assert_eq!(narrowed("tests", "BoxTest#t*"), (vec![2], 2, None));
    assert_eq!(narrowed("targets", "Box#resize"), (vec![1], 2, None));
    assert_eq!(narrowed("tests", "Other"), (vec![], 2, Some(Reason::NoMatch)));
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 4, max_shrink_iters: 30, ..ProptestConfig::default() })]

    /// Both overloads of `label` take one argument, so only the class file tells them apart.
    #[test]
    fn each_call_is_paired_with_its_overload_however_the_lines_fall(
        calls in prop::collection::vec((any::<bool>(), 0..5usize, "[ \n]"), 1..30),
    ) {
        let around = ["@;", "if (box.count() == 0) @;", "try { @; } finally { box.count(); }", "{ Runnable r = () -> @; }", "for (;box.count() > 0; @) {}"];
        let statement = |(at, (is_text, form, gap)): (usize, &(bool, usize, String))| {
            let argument = if *is_text { format!("\"{at}\"") } else { at.to_string() };
            around[*form].replace('@', &format!("box.label({gap}{argument})")) + "\n"
        };
        let body: String = calls.iter().enumerate().map(statement).collect();
        let found = tests(&format!("@Test void all() {{\n{body}assertNull(box.label()); }}")).selected(|it| {
            let sites = &it.selection.tests[0].sites;
            sites.iter().map(|site| site.target.parameters[0].kind.is_text()).collect::<Vec<_>>()
        });
        prop_assert_eq!(found, calls.iter().map(|call| call.0).collect::<Vec<_>>());
    }
}
