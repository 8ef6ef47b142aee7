use super::snippet::Snippet;
use crate::model::reason::Reason;

#[test]
fn a_probe_keeps_the_overload_and_the_flow_of_its_original() {
    let verdicts = Snippet::new(
        r#"
        class Kind {
            static String of(long number) { return "long"; }
            static String of(Object other) { return "object"; }
            static int half(int number) { if (number % 2 != 0) throw new IllegalStateException(); return number / 2; }
        }
        class KindTest {
            @Test void widens() { assertEquals("long", Kind.of('a')); }
            @Test void feedsLater() {
                int half;
                assertTrue((half = Kind.half(4)) > 0);
                assertEquals(2, half);
            }
        }"#,
    )
    .field_rows("of", "5000000000")
    .field_rows("half", "6, 7")
    .verdicts();
    assert_eq!(
        verdicts,
        ["feedsLater 1: falsifiably-coupled", "feedsLater 2: strongly-coupled", "widens 1: decoupled"]
    );
}

#[test]
fn a_test_that_cannot_be_tried_has_its_reason() {
    let skips = Snippet::new(
        r#"
        class Text {
            static int size(CharSequence text) { return text.length(); }
            static int same(int number) { return number; }
        }
        class TextTest {
            @Test void assumes() { Assumptions.assumeTrue(false); assertEquals(1, Text.size("a")); }
            @Test void builder() { assertEquals(0, Text.size(new StringBuilder())); }
            @Test void fails() { assertEquals(2, Text.size("a")); }
            @Test void lonely() { assertEquals(1, Text.same(1)); }
            @Test void neverAsserts() { if (Text.size("a") > 1) assertTrue(true); }
            @Test void neverCalls() { if (Math.abs(1) > 1) Text.size("a"); assertTrue(true); }
            @Test void throwsIt() { assertEquals(1, Text.size("a")); throw new IllegalStateException(); }
        }"#,
    )
    .field_rows("size", r#""bb""#)
    .skips();
    let expected = [
        ("assumes", Reason::DisabledOrAssumed),
        ("builder", Reason::UncapturableArgument),
        ("fails", Reason::AlreadyFails { thrown: None }),
        ("lonely", Reason::NoSecondRow),
        ("neverAsserts", Reason::ReachesNoAssertion),
        ("neverCalls", Reason::CallNeverMade),
        ("throwsIt", Reason::AlreadyFails { thrown: Some("java.lang.IllegalStateException".to_owned()) }),
    ];
    assert_eq!(skips, expected.map(|(what, reason)| (what.to_owned(), reason)));
}

#[test]
fn a_probe_that_will_not_compile_costs_only_its_test() {
    let snippet = Snippet::new(
        r#"
        class Count { static int of(int number) { return number; } }
        class CountTest {
            @Test void fine() { assertEquals(1, Count.of(1)); }
            @Test void hidesThePackage() { int dev = 1; assertEquals(dev, Count.of(1)); }
        }"#,
    )
    .field_rows("of", "2");
    let skips = snippet.skips();
    assert!(
        matches!(&skips[..], [(what, Reason::ProbeWillNotCompile { .. })] if what == "hidesThePackage"),
        "{skips:?}"
    );
    assert_eq!(snippet.verdicts(), ["fine 1: strongly-coupled", "fine 1 linked: decoupled"]);
}
