use super::snippet::Snippet;
use crate::model::candidate::TriedTest;
use crate::pipeline::services::Services;
use proptest::prelude::*;

const BOX: &str = "class Box {
    String label = \"\";
    int count;
    void relabel(String text) { label = text; }
    void put(String text, int number) { if (number < 0) throw new IllegalArgumentException(); label = text; count += number; }
}";

fn tests(members: &str) -> Snippet {
    Snippet::new(&format!("class BoxTest {{\nBox box = new Box();\n{members}\n}}\n{BOX}"))
}

#[test]
fn one_trial_answers_for_all_assertions_and_a_failed_one_spoils_no_other() {
    let snippet = tests(
        r#"@Test void labels() {
            box.relabel("tea");
            assertEquals(3, box.label.length());
            assertTrue(box.label.startsWith("t"));
            assertEquals(0, box.count);
        }"#,
    )
    .field_rows("relabel", r#""toast", "milk""#);
    assert_eq!(
        snippet.verdicts(),
        ["labels 1: strongly-coupled", "labels 2: falsifiably-coupled", "labels 3: decoupled"]
    );
    assert_eq!(snippet.tried(|services, _| services.trials.counts().run), 3);
}

#[test]
fn only_the_links_that_mend_an_assertion_are_kept() {
    let snippet = tests(
        r#"@Test void puts() {
            box.put("tea", 1);
            assertEquals("tea", box.label);
            assertEquals(1, new int[] {0}.length);
        }"#,
    );
    let linked = snippet.field_rows("put", r#"["milk", 2], ["jam", 3]"#).verdicts();
    assert_eq!(linked, ["puts 1: strongly-coupled", "puts 1 linked: decoupled", "puts 2: decoupled"]);
}

#[test]
fn a_use_that_held_another_value_is_no_link() {
    let snippet = tests(
        r#"static String name = "tea";
        void rename() { name = "other"; }
        @BeforeEach void reset() { name = "tea"; }
        @Test void renames() { box.relabel(name); rename(); assertNotEquals(name, box.label); }"#,
    );
    let verdicts = snippet.field_rows("relabel", r#""other", "milk""#).verdicts();
    assert_eq!(verdicts, ["renames 1: falsifiably-coupled"]);
}

#[test]
fn a_long_test_is_tried_without_the_assertions_that_no_row_reaches() {
    let idle = "assertEquals(0, new Box().count);\n".repeat(23);
    let long = format!(r#"@Test void fills() {{ box.put("tea", 1); {idle} assertTrue(box.count < 5); }}"#);
    let verdicts =
        |keep| tests(&long).field_rows("put", r#"["a", 2], ["b", 9]"#).set("keep", keep).verdicts();
    assert_eq!(verdicts("ready"), ["fills 24: falsifiably-coupled"]);
    assert_eq!(verdicts("all").len(), 24);
}

#[test]
fn an_assertion_stays_in_a_long_test_if_others_need_its_side_effect() {
    let idle = "assertEquals(0, new Box().count);\n".repeat(22);
    let long = format!(
        r#"@Test void fills() {{ assertEquals(1, ++box.count); {idle} box.put("tea", 2); assertTrue(box.count > 2); }}"#
    );
    let left_out = |_: &Services, tried: &[TriedTest]| tried[0].candidates[0].plain.setup.left_out.len();
    assert_eq!(tests(&long).field_rows("put", r#"["a", 0], ["b", 9]"#).tried(left_out), 0);
}

#[test]
fn a_random_original_is_not_replayed() {
    let snippet = tests(
        r#"@Test void fixed() { box.relabel("a"); assertNotNull(box.label); }
        @Test void random() { box.relabel("" + System.nanoTime()); assertNotNull(box.label); }"#,
    );
    let rows = |_: &Services, tried: &[TriedTest]| {
        tried.iter().map(|it| it.candidates[0].plain.outcomes.len()).collect::<Vec<_>>()
    };
    assert_eq!(snippet.field_rows("relabel", r#""b""#).tried(rows), [2, 1]);
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 4, max_shrink_iters: 30, ..ProptestConfig::default() })]

    /// A negative row throws before any assertion.
    #[test]
    fn verdicts_are_those_that_each_assertion_would_get_alone(
        limits in prop::collection::vec(1..12, 1..8),
        rows in prop::collection::btree_set(prop_oneof![9 => 1..10, 1 => Just(-1)], 1..5),
    ) {
        let assertions: String = limits.iter().map(|limit| format!("assertTrue(box.count < {limit});\n")).collect();
        let listed: Vec<_> = rows.iter().map(|row| format!(r#"["a", {row}]"#)).collect();
        let snippet = tests(&format!(r#"@Test void t() {{ box.put("a", 0); {assertions} }}"#));
        let expected = limits.iter().zip(1..).map(|(limit, number)| {
            let verdict = match rows.iter().filter(|row| (0..*limit).contains(*row)).count() {
                0 => "strongly-coupled",
                passing if passing < rows.len() => "falsifiably-coupled",
                _ => "decoupled",
            };
            format!("t {number}: {verdict}")
        });
        prop_assert_eq!(snippet.field_rows("put", &listed.join(",")).verdicts(), expected.collect::<Vec<_>>());
    }
}
