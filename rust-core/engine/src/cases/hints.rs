//! What a hint says of a survivor that got no test.

use super::calls::{snippet, untested};
use crate::report::Report;

fn hint_of(report: &Report, end_of_id: &str) -> String {
    let survivor = report.survivors.iter().find(|it| it.id.ends_with(end_of_id));
    survivor.and_then(|it| it.hint.clone()).unwrap_or_else(|| panic!("no hint for {end_of_id}"))
}

#[test]
fn a_hint_quotes_the_fewest_calls_that_show_the_fault_or_meet_its_bound() {
    let (_, report) = untested(
        r#"class Wall {
            private int hidden;
            void count() { hidden = hidden + 2; }
            static int steps() {
                int done = 0;
                for (int at = 0; at < 9; at++) {
                    done |= 1;
                }
                return done;
            }
        }"#,
    );
    for (id, part) in [
        (
            "hidden+2",
            "changes the content or the class of an object of these calls, which may take a further call to show: `new Wall().count();`",
        ),
        ("boundary:at<9", "These calls give it equal sides: `Wall.steps();`"),
    ] {
        assert!(hint_of(&report, id).contains(part), "{}", hint_of(&report, id));
    }
}

#[test]
fn the_hint_of_a_lost_call_names_its_field_and_its_exception() {
    let (_, report) = snippet(
        r#"class TillTest { @Test void pays() { new Till().pay(1); assertEquals(2, 1 + 1); } }
        class Till {
            private final java.util.List<Object> notes = new java.util.ArrayList<>();
            public java.util.List<Object> getNotes() { return java.util.List.copyOf(notes); }
            void pay(int cents) {
                check(cents);
                forget();
                clearNotes();
            }
            private void clearNotes() { notes.clear(); }
            private void check(int cents) { if (String.valueOf(cents).isEmpty()) throw new IllegalStateException(); }
            private void forget() { notes.removeIf(java.util.Objects::isNull); }
        }"#,
    )
    .proven();
    let hint = |call| hint_of(&report, call);
    assert!(
        hint("check(cents)").contains(
            "`check` throws `IllegalStateException` when `String.valueOf(cents).isEmpty()` is true."
        ),
        "{}",
        hint("check(cents)")
    );
    assert!(!hint("check(cents)").contains("Probably equivalent"));
    assert!(
        hint("clearNotes()").contains("Fill what it empties") && !hint("clearNotes()").contains("Probably")
    );
    assert!(hint("forget()").contains("The field `notes` is read by `getNotes()`"), "{}", hint("forget()"));
}
