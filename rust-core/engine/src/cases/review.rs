//! The review's rules. Those for tests with a catch share one run, on [`SHOP`].

use super::snippet::Snippet;
use crate::report::Report;
use std::sync::LazyLock;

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
            "getTitleReturnsGivenTitle",
            "holdsIsTrueAfterPut",
            "showReversesHide",
            "rankRefusesInvalidWord",
            "rankIsZeroForSingleLetter",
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

const SHOP: &str = r#"class Postage {
    static int cents(int grams, String carrier) {
        return grams > 2350 ? 990 : 490; }
}
class Label {
    String text = "";
    int lines;
    Label bold() { return this; }
    Label plain() { return this; }
    Label line(String more) { text += more;
        lines++; return this; }
    public int getLines() { return lines; }
}
class Clerk {
    static String greet(String name, String title) {
        return name + "!"; }
}
class PostageTest {
    @Test void heavy() { assertEquals(990, Postage.cents(9000, "any"), "9000 grams cost more"); }
    @Test void light() { assertEquals(490, Postage.cents(20, "any")); }
}
class ShopTest {
    Label label;
    @BeforeEach void start() { label = new Label(); }
    @Test void prints() {
        for (int round = 0; round < 3; round++) Clerk.greet("tim", null);
        assertEquals("tim!", Clerk.greet("tim", "dr"));
        label.bold().line("a");
        assertEquals("a", label.text);
    }
}"#;

fn shop() -> &'static (String, Report) {
    static RUN: LazyLock<(String, Report)> = LazyLock::new(|| {
        Snippet::new(SHOP).set("prove", "true").set("derive", "auto").set("keep", "best").proven()
    });
    &RUN
}

#[track_caller]
fn assert_holds(part: &str) {
    assert!(shop().0.contains(part), "no {part} in\n{}", shop().0);
}

#[test]
fn worth_no_test_is_without_a_catch_or_for_a_trivial_one() {
    let (text, report) = shop();
    let tests = Vec::from_iter(report.ready.iter().flat_map(|file| &file.tests));
    assert!(tests.iter().all(|test| test.catches.iter().any(|it| !it.trivial)), "{text}");
    assert!(tests.len() == 2 && report.held_back > 0, "{text}");
    assert!(report.survivors.is_sorted_by_key(|it| it.trivial) && report.mutants.unwrap().trivial > 0);
}

#[test]
fn aim_the_check_is_on_the_value_that_the_fault_changes() {
    assert_holds(".getLines());");
    assert_holds("(int grams, int expected) { assertEquals(expected, Postage.cents(grams, \"any\")); }");
}

#[test]
fn shrink_loops_other_assertions_links_of_a_chain_and_messages_go() {
    let text = &shop().0;
    assert!(!["round", "bold", "label.text", "cost more"].iter().any(|it| text.contains(it)), "{text}");
}

#[test]
fn merge_a_boundary_is_one_test_with_a_row_on_each_side() {
    assert_holds(r#"@CsvSource({ "2350, 490", "2351, 990" })"#);
}

#[test]
fn place_a_test_goes_to_the_class_of_its_fault_with_the_set_up_that_it_needs() {
    assert_holds("class LabelProzeTest {");
    assert_holds("{ Label label = new Label();");
    assert!(!shop().0.contains("@BeforeEach"));
}

#[test]
fn name_a_test_says_its_rule() {
    assert_holds("void centsChangesAbove2350Grams(");
    assert_holds("void lineGivesLines(");
}

#[test]
fn an_object_is_checked_after_its_last_call_and_a_value_is_spelled_by_its_constant() {
    let java =
        "public class Sheet { public static final int TYPE_TEXT = 12; public static final int MARGIN = 12;
        int type; boolean open(int size) {\n type = size + 5;\n return !isOpen; } boolean isOpen; boolean lock() { return isOpen = true; } int getType() { return type; } }
        class SheetTest { @Test void opens() { Sheet sheet = new Sheet(); assertTrue(sheet.open(7)); } }";
    let (text, _) = Snippet::new(java).set("prove", "true").set("keep", "best").proven();
    assert!(text.contains("sheet.open(7); assertEquals(Sheet.TYPE_TEXT, sheet.getType());"), "{text}");
}

const TAGS: &str = r#"class Tags {
    java.util.Map<String, String> all = new java.util.HashMap<>();
    Tags(String name) {
        note(name); }
    private void note(String name) { all.put(name, "new"); }
    java.util.Map<String, String> getAll() { return all; }
    static int depth(String path) {
        return path.startsWith("/") ? path.length()
            - 1 : 0; }
    static String mark(String sign) {
        if (sign.equals("_"))
            return " ";
        return sign + "!"; }
    static void check(String code) {
        int end = code.length() > 30 ? 1 : 2;
        throw new IllegalStateException("at " + end); }
}
class TagsTest {
    @Test void makes() { Tags tags = new Tags("tea"); assertNotNull(tags.getAll()); }
    @Test void flat() { assertEquals(0, Tags.depth("menu")); }
    @Test void marks() { assertEquals("ab!", Tags.mark("ab")); }
    @Test void checks() { assertThrows(IllegalStateException.class, () -> Tags.check("tea")); }
}"#;

#[test]
fn a_map_is_checked_whole_a_made_up_row_is_in_the_authors_words_and_another_exception_is_no_catch() {
    let (text, report) =
        Snippet::new(TAGS).set("prove", "true").set("derive", "auto").set("keep", "best").proven();
    assert!(text.contains(r#""tea", "new"), tags.getAll());"#), "{text}");
    assert!(text.contains(r#"Tags.depth("/menu")"#) || text.contains(r#"Tags.depth("/")"#), "{text}");
    assert!(text.contains("void markTurnsUnderscoreIntoSpace()"), "{text}");
    assert_eq!(report.survivors.iter().filter(|it| it.method == "check").count(), 2, "{text}");
}

#[test]
fn a_call_after_the_check_goes_though_the_row_was_captured_there() {
    let test =
        r#"@Test void hides() { byte[] word = {1}; assertTrue(Bytes.isShort(word)); Bytes.count(word); }"#;
    let bytes = "class Bytes { static boolean isShort(Object it) { return ((byte[]) it).length < 3; } static void count(byte[] all) {} }";
    let emitted = Snippet::new(&format!("class BytesTest {{ {test} }} {bytes}"))
        .field_rows("count", r#""ab", "longer""#)
        .emitted();
    assert!(
        emitted.tests.get("hides").is_some_and(|it| it.contains("\"ab\"") && !it.contains("count")),
        "{emitted:#?}"
    );
}
