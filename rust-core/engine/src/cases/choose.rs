use super::snippet::{Emitted, Snippet};
use crate::model::reason::{Reason, Refusal};

const BOX: &str = "class Box {
    String label = \"\";
    int count;
    void relabel(String text) { label = text; }
    void add(String text) { count += text.length(); }
    void reset() {}
    int next() { return ++count; }
    static int size(String text) { return text.length(); }
    static int kind(String text) { if (text.equals(\"zzzz\")) { return 2; } return 1; }
}";

fn tests(members: &str) -> Snippet {
    Snippet::new(&format!("class BoxTest {{\nBox box = new Box();\n{members}\n}}\n{BOX}"))
}

fn rows(emitted: &Emitted, test: &str) -> Vec<String> {
    let text = &emitted.tests[test];
    let inline = text.split_once("strings = {").and_then(|(_, rest)| rest.split("})").next());
    let table = inline.unwrap_or_else(|| text.split_once("Stream.of(").unwrap().1);
    let table = regex::Regex::new(r#""\s+\+ ""#).unwrap().replace_all(table, "");
    table.split('"').skip(1).step_by(2).map(str::to_owned).collect()
}

#[test]
fn steps_go_only_if_the_property_holds_without_them() {
    let emitted = tests(
        r#"@Test void cuts() {
            box.reset();
            assertEquals(0, box.count);
            box.relabel("a");
            assertEquals("a", box.label);
            box.reset();
            assertEquals(0, box.count);
        }
        @Test void keepsItsPoint() {
            box.relabel("a");
            box.reset();
            assertTrue(box.label.endsWith("a"));
        }
        @Test void needsASideEffect() {
            assertEquals("", box.label);
            assertEquals(1, box.next());
            box.add("a");
            assertTrue(box.count > 1);
        }"#,
    )
    .test_rows("relabel", r#""b""#)
    .test_rows("add", r#""", "bb""#)
    .emitted();
    assert_eq!(emitted.body("cuts"), "box.relabel(text); assertEquals(text, box.label);");
    assert_eq!(
        emitted.body("keepsItsPoint"),
        "box.relabel(text); box.reset(); assertTrue(box.label.endsWith(text));"
    );
    assert_eq!(emitted.body("needsASideEffect"), "box.next(); box.add(text); assertTrue(box.count > 1);");
}

#[test]
fn lines_of_a_table_of_examples_give_one_test_without_each_others_rows() {
    let snippet = tests(
        r#"@Test void one() { assertTrue(Box.size("a") < 3); }
        @Test void two() { assertTrue(Box.size("b") < 3, "short"); }"#,
    );
    let emitted = snippet.test_rows("size", r#""a", "b", "cc", "long""#).emitted();
    assert_eq!(emitted.tests.keys().collect::<Vec<_>>(), ["one"]);
    assert_eq!(rows(&emitted, "one"), ["a", "cc"]);
}

#[test]
fn the_same_check_on_no_new_row_is_a_repeat() {
    let snippet = tests(
        r#"@Test void plain() { box.add("a"); assertTrue(box.count < 3); }
        @Test void afterMore() { box.next(); box.add("a"); assertTrue(box.count < 3); }
        @Test void otherCheck() { box.add("a"); assertTrue(box.count <= 2); }"#,
    );
    let emitted = snippet.field_rows("add", r#""", "cc", "long""#).emitted();
    assert_eq!(emitted.tests.keys().collect::<Vec<_>>(), ["otherCheck", "plain"]);
}

#[test]
fn paths_of_this_machine_and_very_long_text_stay_out() {
    let home = serde_json::to_string(&std::env::home_dir().unwrap().join("file")).unwrap();
    let snippet = tests(r#"@Test void keeps() { box.relabel("a"); assertEquals("a", box.label); }"#);
    let (longest, too_long) = ("x".repeat(500), "y".repeat(501));
    let emitted = snippet.field_rows("relabel", &format!(r#"{home}, "{longest}", "{too_long}""#)).emitted();
    assert_eq!(rows(&emitted, "keeps"), ["a", &longest]);
}

#[test]
fn a_row_that_takes_another_branch_is_chosen_among_many_alike() {
    let alike: Vec<String> = ('a'..='z').map(|letter| format!("\"zzz{letter}\"")).collect();
    let chosen = |coverage| {
        let snippet = tests(r#"@Test void kinds() { assertEquals(Box.kind("aaaa"), Box.kind("aaaa")); }"#);
        rows(&snippet.field_rows("kind", &alike.join(",")).set("coverage", coverage).emitted(), "kinds")
    };
    assert!(!chosen("false").contains(&"zzzz".to_owned()));
    assert!(chosen("true").contains(&"zzzz".to_owned()));
}

#[test]
fn a_test_that_reads_its_own_table_is_refused() {
    let snippet = tests(
        r#"@org.junit.jupiter.params.ParameterizedTest
        @org.junit.jupiter.params.provider.ValueSource(ints = 3)
        void limited(int limit) { assertTrue(Box.size("a") < limit); }"#,
    );
    let emitted = snippet.test_rows("size", r#""bb", "long""#).emitted();
    assert_eq!(emitted.skipped, [("limited".to_owned(), Reason::NoReadyTest(Refusal::NeedsOwnTable))]);
}

#[test]
fn only_columns_and_links_that_matter_follow_the_row() {
    let emitted = Snippet::new(
        r#"
        class Flag {
            final String name;
            final boolean isOn;
            Flag(String name, boolean isOn, String help) { this.name = name; this.isOn = isOn; }
            static boolean is(boolean flag) { return flag; }
        }
        class FlagTest {
            @Test void named() { assertEquals("a", new Flag("a", false, "some help").name); }
            @Test void off() { assertEquals(false, new Flag("a", false, "").isOn || Flag.is(false) && Flag.is(false)); }
        }"#,
    )
    .field_rows("<init>", r#"["b", true, "other help"], ["c", false, "more"]"#)
    .emitted();
    assert_eq!(emitted.body("named"), r#"assertEquals(name, new Flag(name, false, "some help").name);"#);
    assert_eq!(
        emitted.body("off"),
        r#"assertEquals(isOn, new Flag("a", isOn, "").isOn || Flag.is(false) && Flag.is(false));"#
    );
}

#[test]
fn derived_rows_refute_a_link_that_holds_by_coincidence() {
    let refusals = |derive| {
        let emitted = Snippet::new(
            r#"
            class Text { static String trim(String text) { return text.trim(); } }
            class TextTest { @Test void trims() { assertEquals("a", Text.trim("a")); } }"#,
        );
        let emitted = emitted.field_rows("trim", r#""b", "c""#).set("derive", derive).emitted();
        emitted.refusals().into_iter().map(|(_, why)| why.clone()).collect::<Vec<_>>()
    };
    assert_eq!(refusals("auto"), [Refusal::Coincidence]);
    assert_eq!(refusals("false"), []);
}

#[test]
fn a_test_that_several_classes_inherit_is_delivered_once() {
    let emitted = Snippet::new(&format!(
        r#"abstract class BaseTest {{
            @Test void keeps() {{ Box box = new Box(); box.relabel("a"); assertEquals("a", box.label); }}
        }}
        class FirstTest extends BaseTest {{}}
        class SecondTest extends BaseTest {{}}
        {BOX}"#
    ));
    let emitted = emitted.field_rows("relabel", r#""b""#).emitted();
    assert_eq!((emitted.files.len(), emitted.refusals()), (1, vec![("keeps", &Refusal::Inherited)]));
}
