use super::snippet::Snippet;
use crate::model::reason::{Reason, Refusal};

/// `Gate` knows the generated class by its name, and so can treat it otherwise than the probe.
#[test]
fn a_row_that_fails_in_the_very_file_goes_and_so_does_a_test_that_always_does() {
    let verified = Snippet::new(
        r#"
        class Gate {
            static boolean isGenerated() { return new Throwable().getStackTrace()[2].getClassName().contains("Proze"); }
            static String picky(String text) { return isGenerated() && text.equals("odd") ? "" : text; }
            static String closed(String text) { return isGenerated() ? "" : text; }
        }
        class GateTest {
            @Test void picky() { assertEquals("a", Gate.picky("a")); }
            @Test void closed() { assertEquals("a", Gate.closed("a")); }
        }"#,
    )
    .field_rows("picky", r#""b", "odd""#)
    .field_rows("closed", r#""b""#)
    .verified();
    assert_eq!(verified.tests.keys().collect::<Vec<_>>(), ["picky"]);
    assert!(verified.tests["picky"].contains("\"b\"") && !verified.tests["picky"].contains("odd"));
    let refusal = Refusal::FailsInFreshJvm("org.opentest4j.AssertionFailedError".to_owned());
    assert_eq!(verified.skipped, [("closed".to_owned(), Reason::NoReadyTest(refusal))]);
}

#[test]
fn a_test_that_was_trimmed_too_boldly_gets_its_calls_back() {
    let verified = Snippet::new(
        r#"
        class Lamp {
            boolean on;
            boolean isReady() { on = true; return true; }
            String show(String text) { return on ? text : ""; }
        }
        class LampTest {
            @Test void shows() {
                Lamp lamp = new Lamp();
                boolean ready = lamp.isReady();
                assertEquals("a", lamp.show("a"));
            }
        }"#,
    )
    .field_rows("show", r#""b""#)
    .verified();
    assert!(verified.tests["shows"].contains("lamp.isReady();"), "{verified:#?}");
}

/// `Registry` is spoiled by one row of the generated class, and by none of the probe.
#[test]
fn a_test_that_fails_only_after_another_has_is_not_blamed() {
    let verified = Snippet::new(
        r#"
        class Registry {
            static boolean isSpoiled;
            static String enter(String text) {
                isSpoiled |= text.equals("odd") && new Throwable().getStackTrace()[1].getClassName().contains("Proze");
                return text;
            }
            static String echo(String text) { return text; }
        }
        class Clean { @AfterEach void isClean() { assertFalse(Registry.isSpoiled); } }
        class AlphaTest extends Clean { @Test void enters() { assertEquals("a", Registry.enter("a")); } }
        class BetaTest extends Clean {
            @Test void echoes() { assertEquals("a", Registry.echo("a")); }
        }"#,
    )
    .field_rows("enter", r#""odd""#)
    .field_rows("echo", r#""b""#)
    .verified();
    assert_eq!(verified.tests.keys().collect::<Vec<_>>(), ["echoes"], "{verified:#?}");
    assert!(verified.tests["echoes"].contains("@ValueSource"), "it needed no plainer idiom: {verified:#?}");
}
