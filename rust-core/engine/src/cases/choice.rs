//! proze runs the tests that the build runs, and no others.

use super::snippet::{Snippet, captured};
use crate::model::reason::Reason;
use crate::model::request::Module;
use crate::model::suite::Framework;
use crate::pipeline::selected::Selected;
use itertools::Itertools;

/// Each test passes the target its own name.
const TESTS: &str = r#"import static org.junit.Assert.assertNull;
    class Log { static String ran(String test) { return null; } }
    class JupiterTest {
        @org.junit.jupiter.api.Test void kept() { assertNull(Log.ran("jupiter")); }
        @org.junit.jupiter.api.Test void harms() { assertNull(Log.ran("jupiter harms")); }
        static class InnerTest { @org.junit.jupiter.api.Test void kept() { assertNull(Log.ran("inner")); } }
    }
    public class FourTest {
        @org.junit.Test public void kept() { assertNull(Log.ran("four")); }
        @org.junit.Test public void harms() { assertNull(Log.ran("four harms")); }
    }
    public class ThreeTest extends junit.framework.TestCase {
        public void testKept() { assertNull(Log.ran("three")); }
        public void testHarms() { assertNull(Log.ran("three harms")); }
    }
    public class NgTest {
        @org.testng.annotations.Test public void kept() { assertNull(Log.ran("ng")); }
        @org.testng.annotations.Test public void harms() { assertNull(Log.ran("ng harms")); }
    }
    @org.junit.runner.RunWith(org.junit.runners.Suite.class) @org.junit.runners.Suite.SuiteClasses(FourTest.class)
    public class TestsSuite {}"#;

/// The tests that ran in the suite, and how many may be tried.
fn ran(configure: fn(&mut Module)) -> (String, usize) {
    Snippet::new(TESTS).built_with(configure).untried(|services| {
        let (rows, suite) = captured(services);
        let names = rows.split("\"row\":[\"").skip(1).filter_map(|it| it.split('"').next());
        let tests = services.run.selected.selection.tests.iter();
        (names.sorted().join(", "), tests.filter(|test| suite.objection(&test.id).is_none()).count())
    })
}

fn texts<const N: usize>(patterns: [&str; N]) -> Vec<String> {
    patterns.map(str::to_owned).to_vec()
}

#[test]
fn an_excluded_method_never_runs_in_any_framework() {
    let ran = ran(|module| module.test.includes = texts(["*Test", "!#*arms"]));
    assert_eq!(ran, ("four, inner, jupiter, ng, three".to_owned(), 5));
}

#[test]
fn a_regular_expression_is_javas() {
    let ran = ran(|module| module.test.includes = texts([r"%regex[.*\Q$\E\p{javaUpperCase}.*]"]));
    assert_eq!(ran, ("inner".to_owned(), 1));
}

#[test]
fn a_suite_brings_its_classes_and_no_others() {
    let ran = ran(|module| {
        module.test.includes = texts(["**/*Suite.java"]);
        module.test.excludes = texts(["FourTest#harms"]);
    });
    assert_eq!(ran, ("four".to_owned(), 1));
}

#[test]
fn a_framework_that_the_build_does_not_run_is_left_out_and_gradles_filter_holds() {
    let ran = ran(|module| {
        module.test.frameworks = vec![Framework::TestNg];
        module.test.name_excludes = texts(["*harm*"]);
    });
    assert_eq!(ran, ("ng".to_owned(), 1));
}

#[test]
fn a_module_whose_exclude_cannot_be_read_runs_nothing() {
    let snippet =
        Snippet::new(TESTS).built_with(|module| module.test.excludes = texts(["%regex[.*(Harmful]"]));
    snippet.selected(|selected| {
        assert_eq!(selected.selection.suite.len(), 0);
        assert!(matches!(&selected.idle, Some(Reason::UnreadablePattern(why)) if why.contains("(Harmful")));
    });
}

#[test]
fn a_new_class_gets_a_name_that_the_build_runs() {
    let name = |selected: &Selected| {
        let form =
            selected.selection.name_forms.iter().find(|(class, _)| class.ends_with("FourTest")).unwrap().1;
        (form.name(""), form.is_included)
    };
    let named = |configure| Snippet::new(TESTS).built_with(configure).selected(name);
    assert_eq!(named(|it| it.test.includes = texts(["**/*Test.java"])), ("FourProzeTest".to_owned(), true));
    assert_eq!(named(|it| it.test.includes = texts(["**/*Suite.java"])), ("FourProzeSuite".to_owned(), true));
    assert_eq!(named(|it| it.test.name_includes = texts(["FourTest*"])), ("FourTestProze".to_owned(), true));
    assert_eq!(
        named(|it| it.test.includes = texts(["**/FourTest.java"])),
        ("FourProzeTest".to_owned(), false)
    );
}
