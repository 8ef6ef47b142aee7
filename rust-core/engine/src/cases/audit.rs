//! No ready test is delivered unless it was seen to fail, and none goes missing without a reason.

use super::snippet::Snippet;
use crate::model::reason::Refusal;

#[test]
fn a_test_whose_failure_never_shows_is_refused() {
    let verified = Snippet::new(
        r#"
        class Text { static String same(String text) { return text; } }
        class TextTest {
            @Test void forgetsToReport() {
                org.assertj.core.api.SoftAssertions softly = new org.assertj.core.api.SoftAssertions();
                softly.assertThat(Text.same("ab")).hasSize(2);
            }
            @Test void onAnotherThread() throws Exception {
                Thread thread = new Thread(() -> { assertTrue(Text.same("ab").length() < 3); });
                thread.start();
                thread.join();
            }
            @Test void sound() { assertEquals(2, Text.same("ab").length()); }
        }"#,
    )
    .field_rows("same", r#""cd", "long""#)
    .verified();
    assert_eq!(verified.tests.keys().collect::<Vec<_>>(), ["sound"]);
    assert_eq!(
        verified.refusals(),
        [("forgetsToReport", &Refusal::CannotFail), ("onAnotherThread", &Refusal::CannotFail)]
    );
}

#[test]
fn a_test_that_rejected_no_row_fails_by_a_changed_result_field_or_argument() {
    let verified = Snippet::new(
        r#"
        class Box {
            int count;
            void fill(int items) { count = items; }
            static java.util.List<String> listed(String text) { return java.util.List.of(text); }
            java.util.List<String> log;
            void note(String text) { log.add(text); }
        }
        class BoxTest {
            @Test void field() { Box box = new Box(); box.fill(1); assertEquals(1, box.count); }
            @Test void list() { assertEquals(java.util.List.of("a"), Box.listed("a")); }
            @SuppressWarnings("unchecked")
            @Test void mock() {
                Box box = new Box();
                java.util.List<String> log = org.mockito.Mockito.mock(java.util.List.class);
                box.log = log;
                box.note("a");
                org.mockito.Mockito.verify(log).add("a");
            }
        }"#,
    )
    .field_rows("fill", "2")
    .field_rows("listed", r#""b""#)
    .field_rows("note", r#""b""#)
    .verified();
    assert_eq!(verified.tests.keys().collect::<Vec<_>>(), ["field", "list", "mock"], "{verified:#?}");
}

#[test]
fn a_site_whose_rows_pass_and_that_gives_no_test_has_a_reason() {
    let emitted = Snippet::new(
        r#"
        class Text { static String same(String text) { return text; } }
        class TextTest {
            @Test void first() { assertEquals("a", Text.same("a")); }
            @Test void second() { assertEquals("b", Text.same("b")); }
            @Test void unrelated() { Text.same("a"); assertTrue(true); }
            @Test void weak() { assertNotEquals("", Text.same("a")); }
        }"#,
    )
    .test_rows("same", r#""a", "b""#)
    .emitted();
    let expected = [
        ("second", &Refusal::SuiteChecksRows),
        ("first", &Refusal::SuiteChecksRows),
        ("unrelated", &Refusal::RowsChangeNothing),
        ("weak", &Refusal::ChecksNothing),
    ];
    assert_eq!((emitted.tests.len(), emitted.refusals()), (0, expected.to_vec()));
}
