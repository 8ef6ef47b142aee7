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
        ("second", &Refusal::Repeats),
        ("first", &Refusal::SuiteChecksRows),
        ("unrelated", &Refusal::RowsChangeNothing),
        ("weak", &Refusal::ChecksNothing),
    ];
    assert_eq!((emitted.tests.len(), emitted.refusals()), (0, expected.to_vec()));
}

/// `Setting` undoes its work only for a plain test, as an extension may that never met a table.
#[test]
fn a_test_may_leave_a_property_changed_only_if_its_original_does() {
    let verified = Snippet::new(
        r#"import static org.junit.jupiter.api.Assertions.*; import org.junit.jupiter.api.*; import org.junit.jupiter.api.extension.*;
        class Text { static String same(String text) { return text; } }
        class Setting implements BeforeEachCallback, AfterEachCallback {
            public void beforeEach(ExtensionContext test) { System.setProperty("of.extension", "set"); }
            public void afterEach(ExtensionContext test) {
                if (test.getRequiredTestMethod().getParameterCount() == 0) System.clearProperty("of.extension");
            }
        }
        class TextTest {
            @Test @ExtendWith(Setting.class) void extended() { assertEquals("a", Text.same("a")); }
            @Test void sloppy() { System.setProperty("of.test", "set"); assertTrue(Text.same("a").equals("a")); }
        }"#,
    )
    .field_rows("same", r#""b""#)
    .verified();
    assert!(verified.tests["extended"].contains("void sameKeepsTextRow2()"), "{verified:#?}");
    assert!(verified.tests["sloppy"].contains("@ParameterizedTest"));
}

#[test]
fn a_test_that_expects_the_memory_to_end_is_refused() {
    let emitted = Snippet::new(
        r#"
        class Store { static void reserve(int size) { if (size > 9) throw new OutOfMemoryError(); } }
        class StoreTest {
            @Test void exhausts() { try { Store.reserve(10); fail(); } catch (OutOfMemoryError expected) {} }
        }"#,
    )
    .field_rows("reserve", "1, 11")
    .emitted();
    assert_eq!(emitted.refusals(), [("exhausts", &Refusal::DependsOnMachine)]);
}

/// A counter stands for chance, so that the case itself leaves nothing to it.
#[test]
fn a_row_that_fails_now_and_then_goes() {
    let emitted = Snippet::new(
        r#"
        class Pair {
            static int ties;
            final Object other;
            Pair(Object other) { this.other = other; }
            String first(String name) { return name.equals(other) && ++ties % 20 == 0 ? "" : name; }
            String last(String name) { return first(name); }
        }
        class PairTest {
            @Test void keepsOthers() { assertEquals("a", new Pair("taken").first("a")); }
            @Test void hasNoOthers() { assertEquals("a", new Pair("taken").last("a")); }
        }"#,
    )
    .field_rows("first", r#""free", "taken""#)
    .field_rows("last", r#""taken""#)
    .emitted();
    assert_eq!(emitted.tests["keepsOthers"].matches("taken").count(), 1, "{emitted:#?}");
    assert!(emitted.tests["keepsOthers"].contains("free"));
    assert_eq!(emitted.refusals(), [("hasNoOthers", &Refusal::PassesByChance)]);
}
