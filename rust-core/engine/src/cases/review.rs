//! What a reviewer reads first: the name and the table.

use super::snippet::Snippet;

const SHELF: &str = r#"class Shelf {
    String title;
    void put(String title) { if (title.isEmpty()) throw new IllegalArgumentException(); this.title = title; }
    String getTitle() { return title; }
    boolean holds(String other) { return other.equals(title); }
    static String hide(String text) { return "*" + text; }
    static String show(String hidden) { return hidden.substring(1); }
    static int rank(String word) { if (word.length() > 3) throw new IllegalStateException(); return word.length() / 3; }
    static String join(String word, int count) { return word + count; }
}"#;

fn shelves(members: &str) -> Snippet {
    Snippet::new(&format!("class ShelfTest {{\nShelf shelf = new Shelf();\n{members}\n}}\n{SHELF}"))
}

#[test]
fn a_name_says_what_is_checked_unless_the_originals_still_does() {
    let emitted = shelves(
        r#"@Test void testIssue65() { shelf.put("a"); assertEquals("a", shelf.getTitle()); }
        @Test void simple() { shelf.put("a"); assertTrue(shelf.holds("a")); }
        @Test void showsTea() { assertEquals("tea", Shelf.show(Shelf.hide("tea"))); }
        @Test void too_long() { assertThrows(IllegalStateException.class, () -> Shelf.rank("long")); }
        @Test void testRank() { assertEquals(0, Shelf.rank("a")); }
        @Test void shouldHideAllOfIt() { assertTrue(Shelf.hide("a").endsWith("a")); }"#,
    );
    let emitted = emitted.field_rows("put", r#""b""#).field_rows("hide", r#""b""#);
    let emitted = emitted.field_rows("rank", r#""b", "abc", "longer""#).emitted();
    let names = ["testIssue65", "simple", "showsTea", "too_long", "testRank", "shouldHideAllOfIt"];
    assert_eq!(
        names.map(|original| emitted.names.get(original).unwrap_or_else(|| panic!("{emitted:#?}"))),
        [
            "testGetTitleReturnsGivenTitle",
            "holdsIsTrueAfterPut",
            "showReversesHide",
            "rank_refuses_word",
            "testRankIsZeroForEachWord",
            "shouldHideAllOfIt"
        ]
    );
}

#[test]
fn a_table_takes_the_shortest_form_that_carries_its_values() {
    let table = |rows: &str| {
        let test =
            r#"@Test void joins() { assertEquals("a".concat("" + Math.abs(1)), Shelf.join("a", 1)); }"#;
        shelves(test).field_rows("join", rows).emitted().tests.remove("joins").unwrap()
    };
    assert!(table(r#"["b, c", 20]"#).contains("@CsvSource({\n    \"a, 1\",\n    \"'b, c', 20\"\n})"));
    assert!(table(r#"[" b", 20]"#).contains(r#"Arguments.of(" b", 20)"#));
}
