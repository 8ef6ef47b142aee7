//! Assertions whose failure shows later, or on another thread.

use super::snippet::Snippet;

const TEXT: &str = "class Text { static String trim(String text) { return text.trim(); } }";
/// Of two checks on one trimmed text: that it has two letters, and that it is not empty.
const BOTH: [&str; 2] = ["trims 1: falsifiably-coupled", "trims 2: decoupled"];

fn snippet(imports: &str, members: &str) -> Snippet {
    let java = format!("{imports}\npublic class TextTest {{\n{members}\n}}\n{TEXT}");
    Snippet::new(&java).field_rows("trim", r#""cd ", "long""#)
}

#[test]
fn each_soft_assertion_of_each_library_has_its_own_verdict_and_a_ready_test_that_can_fail() {
    let assertj = r#"softly.assertThat(text).hasSize(2); softly.assertThat(text).isNotEmpty();"#;
    let in_jupiter = |checks: String| ("org.junit.jupiter.api.Test", "", checks);
    let styles = [
        in_jupiter(format!("SoftAssertions softly = new SoftAssertions(); {assertj} softly.assertAll();")),
        in_jupiter(format!("SoftAssertions.assertSoftly(softly -> {{ {assertj} }});")),
        in_jupiter(format!(
            "try (AutoCloseableSoftAssertions softly = new AutoCloseableSoftAssertions()) {{ {assertj} }}"
        )),
        (
            "org.junit.Test",
            "@org.junit.Rule public JUnitSoftAssertions softly = new JUnitSoftAssertions();",
            assertj.to_owned(),
        ),
        (
            "org.junit.Test",
            "@org.junit.Rule public org.junit.rules.ErrorCollector errors = new org.junit.rules.ErrorCollector();",
            r#"errors.checkThat(text.length(), is(2)); errors.checkThat(text, not(""));"#.to_owned(),
        ),
        (
            "org.junit.Test",
            "@org.junit.Rule public com.google.common.truth.Expect expect = com.google.common.truth.Expect.create();",
            "expect.that(text).hasLength(2); expect.that(text).isNotEmpty();".to_owned(),
        ),
        (
            "org.testng.annotations.Test",
            "",
            r#"org.testng.asserts.SoftAssert soft = new org.testng.asserts.SoftAssert();
               soft.assertEquals(text.length(), 2); soft.assertFalse(text.equals("")); soft.assertAll();"#
                .to_owned(),
        ),
    ];
    for (annotation, field, checks) in styles {
        let imports = format!(
            "import static org.hamcrest.CoreMatchers.*; import org.assertj.core.api.*; import {annotation};"
        );
        let test = snippet(
            &imports,
            &format!("{field}\n@Test public void trims() {{ String text = Text.trim(\" ab\");\n{checks} }}"),
        );
        assert_eq!(test.verdicts(), BOTH, "{checks}");
        let verified = test.verified();
        assert!(verified.refusals().is_empty() && !verified.tests.is_empty(), "{verified:#?}");
    }
}

#[test]
fn each_lambda_of_a_group_is_an_assertion_and_leaves_the_group_when_it_goes() {
    let test = snippet(
        "",
        r#"@Test void trims() {
            String text = Text.trim(" ab");
            assertAll("text", () -> assertEquals(2, text.length()), () -> { assertNotNull(text); }, () -> assertTrue(text.contains("ab")));
        }"#,
    );
    assert_eq!(test.verdicts(), [BOTH[0], BOTH[1], "trims 3: strongly-coupled"]);
    assert!(
        test.emitted().body("trims").ends_with(r#"assertAll("text", () -> assertEquals(2, text.length()));"#)
    );
}

#[test]
fn a_group_that_is_left_with_one_check_becomes_that_check() {
    let test = r#"@Test void trims() { assertAll(() -> assertNotNull("a"), () -> assertEquals(2, Text.trim(" ab").length())); }"#;
    assert_eq!(snippet("", test).emitted().body("trims"), "assertEquals(2, Text.trim(text).length());");
}

#[test]
fn a_poll_that_never_succeeds_rejects_its_row_however_long_it_would_wait() {
    let imports = "import static org.awaitility.Awaitility.await; import org.junit.jupiter.api.Test; import java.time.Duration;";
    let test = snippet(
        imports,
        r#"@Test void trims() { await().pollDelay(Duration.ZERO).atMost(Duration.ofHours(1)).until(() -> Text.trim(" ab").length() == 2); }"#,
    );
    assert_eq!(test.properties(), [r#"trims [1] FalsifiablyCoupled: [" ab"] ["cd "]"#]);
    assert!(test.findings().is_empty());
}

#[test]
fn a_method_outside_the_tests_is_an_assertion_if_it_calls_one() {
    let java = r#"
        class Expectations { static void wantsTwo(String text) { assertEquals(2, text.length()); } }
        class Guards { static void wantsTwo(String text) { if (text.length() != 2) throw new AssertionError(); } }
        class Text { static String trim(String text) { return text.trim(); } }
        class TextTest {
            @Test void helped() { Expectations.wantsTwo(Text.trim("ab")); }
            @Test void guarded() { Guards.wantsTwo(Text.trim("ab")); }
        }"#;
    let tests = Snippet::new(java)
        .selected(|it| it.selection.tests.iter().map(|test| test.method.clone()).collect::<Vec<_>>());
    assert_eq!(tests, ["helped"]);
}
