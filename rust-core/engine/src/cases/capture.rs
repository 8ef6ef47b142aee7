use super::snippet::{Snippet, captured};
use crate::files;
use crate::java::classes::ClassIndex;
use crate::model::event::Event;
use crate::model::names::local_name;
use crate::model::reason::Reason;
use crate::stages::capture::{prepare_for_build, recorded_by_build};
use crate::store::cache::own_dependencies;
use std::collections::BTreeSet;
use std::sync::Mutex;

const SUITE: &str = r#"
    class Text { static int size(String text) { return text.length(); } }
    class TextTest {
        @Test void assumes() { Assumptions.assumeTrue(false); assertEquals(1, Text.size("never")); }
        @Test void fails() { assertEquals(0, Text.size("failing")); }
        @Test void random() { assertTrue(Text.size("" + System.nanoTime()) > 0); }
    }"#;

#[test]
fn the_suite_gives_rows_and_says_which_tests_pass_and_runs_only_once() {
    Snippet::new(SUITE).untried(|services| {
        let ((rows, suite), selected) = (captured(services), services.run.selected);
        assert_eq!(rows.matches("\"row\"").count(), 2, "{rows}");
        assert!(rows.contains("\"failing\""), "{rows}");
        let objections: Vec<_> = selected.selection.tests.iter().map(|it| suite.objection(&it.id)).collect();
        let thrown = Some("org.opentest4j.AssertionFailedError".to_owned());
        assert_eq!(
            objections,
            [Some(Reason::DisabledOrAssumed), Some(Reason::AlreadyFails { thrown }), None]
        );
        assert_eq!(captured(services).0, rows);
    });
}

#[test]
fn what_the_build_recorded_counts_only_for_the_same_classes() {
    let warnings = Mutex::new(0);
    let listener = |_: Event| *warnings.lock().unwrap() += 1;
    let edited =
        Snippet::new(&SUITE.replace("failing", "other")).selected(|it| ClassIndex::read(it.module, &[]));
    let folder = Snippet::new(SUITE).untried(|services| {
        let (first, jvm) = (services.run.selected, &services.trials.jvms.jvm);
        let recorded =
            |classes| recorded_by_build(first.module, &first.selection, classes, jvm, &listener).unwrap();
        assert!(recorded(&first.code.classes).is_none(), "nothing was prepared");
        let folder = prepare_for_build(first.module, &first.code.classes).unwrap();
        assert!(recorded(&first.code.classes).is_none(), "no agent started");
        files::write(&folder.join("rows.jsonl"), b"{}").unwrap();
        let listing = recorded(&first.code.classes).unwrap().suite;
        assert!(first.selection.tests.iter().all(|test| listing.objection(&test.id).is_none()), "none ran");
        assert!(recorded(&edited).is_none());
        prepare_for_build(first.module, &edited).unwrap()
    });
    assert_eq!((*warnings.lock().unwrap(), files::files_below(&folder).len()), (1, 0));
}

#[test]
fn each_class_keeps_its_own_rows_and_knows_the_code_that_it_depends_on() {
    let java = r#"
        class Text { static int size(String text) { return text.length() + Limits.EXTRA.length; } }
        class Limits { static final int[] EXTRA = {}; }
        class Sums { static int twice(int n) { return n > 9 ? Large.of(n) : 2 * n; } }
        class Large { static int of(int n) { return n; } }
        class FirstTest { @Test void one() { assertEquals(4, Text.size("same")); } }
        class SecondTest { @Test void two() { assertEquals(8, Sums.twice(Text.size("same"))); } }"#;
    Snippet::new(java).set("coverage", "true").untried(|services| {
        let ((rows, suite), selected) = (captured(services), services.run.selected);
        assert_eq!(rows.matches("\"same\"").count(), 2, "{rows}");

        let (selection, classes) = (&selected.selection, &selected.code.classes);
        let first = [selection.suite[0].name.replace('.', "/")];
        let text = suite.entered.keys().filter(|name| name.ends_with("/Text"));
        let simple =
            |names: BTreeSet<String>| Vec::from_iter(names.iter().map(|it| local_name(it).to_owned()));
        assert_eq!(simple(own_dependencies(&first, text, selection, classes)), ["Limits", "Text"]);
        let all = own_dependencies(&first, suite.entered.keys(), selection, classes);
        assert_eq!(simple(all), ["Limits", "Sums", "Text"], "`Large` is named, and never entered");
    });
}
