//! Arrays, collections and records, mixed calls, and values that come through wrappers, helpers and set-up.

use super::snippet::{Snippet, on_one_line};
use crate::java::expression::Spelling;
use crate::java::literal::Letters;
use crate::java::placeholder::FENCE;
use crate::model::value::Value;

#[track_caller]
fn assert_holds(text: &str, parts: &[&str]) {
    let text = on_one_line(text);
    parts.iter().for_each(|part| assert!(text.contains(part), "no {part} in\n{text}"));
}

const IMPORTS: &str =
    "import static org.junit.jupiter.api.Assertions.*; import org.junit.jupiter.api.*; import java.io.*;
import java.util.*; import java.math.*; import java.time.*; import java.nio.charset.*;";

fn snippet(java: &str) -> Snippet {
    Snippet::new(&format!("{}\n{java}", IMPORTS.replace("; ", ";\n")))
}

const STORE: &str = "record Line(String item, List<Long> counts) {}
record Tree(int size, List<Tree> parts) {}
class Store {
    static int all(Runnable task, int[][] grid, Set<? extends String> tags, Map<String, Optional<Line>> lines, char[] name, byte[] data) {
        return grid.length + tags.size() + lines.size() + name.length + data.length; }
    static int named(BigDecimal price, LocalDate day, Locale locale, Charset charset, Class<?> kind, TreeMap<Integer, UUID> ids) {
        return price.scale() + day.getYear() + locale.toString().length() + charset.name().length() + kind.getName().length() + ids.size(); }
    static int grown(Tree tree) { return tree.size(); }
    static <T> int vague(List<T> items, List<?> others, Class<T> kind, List<Thread> threads) { return 1; }
}";

const STORE_TEST: &str = r#"class StoreTest {
    @Test void all() { assertPositive(1 + Store.all(null, new int[][] {}, Set.of(), Map.of(), new char[0], new byte[0])); }
    @Test void named() { assertPositive(Store.named(BigDecimal.ONE, LocalDate.of(1, 1, 1), Locale.UK, StandardCharsets.UTF_8, int.class, new TreeMap<>())); }
    void assertPositive(int number) { assertTrue(number > 0); }
    @Test void grown() { assertEquals(1, Store.grown(new Tree(1, List.of()))); }
    @Test void vague() { assertEquals(1, Store.vague(List.of(), List.of(), String.class, List.of())); }
}"#;

const ALL: &str = r#"[[[1, 2], []], ["b", "a"], {"x": [{"item": "tea", "counts": [1, null]}], "y": []}, "ann", {"hex": "00ff"}]"#;
const NAMED: &str = r#"[12.50, "2024-03-01", "de-CH", "UTF-16", "java.util.Map$Entry[]", {"1": "123e4567-e89b-12d3-a456-426614174000"}]"#;

#[test]
fn a_value_is_written_as_a_person_would_at_each_language_level() {
    snippet(&format!("{STORE_TEST}\n{STORE}")).selected(|selected| {
        let targets = &selected.selection.targets;
        assert!(targets.iter().all(|it| it.name != "vague"));
        let written = |method: &str, row: &str, level: u16| {
            let spelling = Spelling { classes: &selected.code.classes, letters: Letters::Ascii, level, is_mutable: false };
            let values: Vec<&serde_json::value::RawValue> = serde_json::from_str(row).unwrap();
            let parameters = &targets.iter().find(|it| it.name == method).unwrap().parameters;
            let java = values.iter().zip(parameters).map(|(json, it)| spelling.java(&Value::from_json(json.get(), &it.kind).unwrap(), &it.kind));
            let java = java.collect::<Vec<_>>().join("; ");
            let simple = |(at, part): (usize, &str)| if at % 2 == 1 { part.rsplit('.').next().unwrap() } else { part }.to_owned();
            java.split(FENCE).enumerate().map(simple).collect::<String>()
        };
        assert_eq!(
            written("all", ALL, 17),
            r#"new int[][] {new int[] {1, 2}, new int[] {}}; new LinkedHashSet<>(List.of("a", "b")); "#.to_owned()
                + r#"new TreeMap<>(Map.of("x", Optional.of(new Line("tea", Arrays.asList(1L, null))), "y", Optional.empty())); "#
                + r#""ann".toCharArray(); HexFormat.of().parseHex("00ff")"#
        );
        assert_holds(&written("all", ALL, 8), &[r#"(Arrays.asList("a", "b")); orderedMap("x", "#, "new byte[] {0x00, (byte) 0xff}"]);
        assert_eq!(
            written("all", r#"[null, [], {"x": null}, "", "é"]"#, 7),
            r#"null; Collections.<String>emptySet(); Collections.singletonMap("x", null); "".toCharArray(); "\u00e9".getBytes(StandardCharsets.UTF_8)"#
        );
        assert_holds(
            &written("named", NAMED, 11),
            &[r#"new BigDecimal("12.50"); LocalDate.parse("2024-03-01"); Locale.forLanguageTag("de-CH"); StandardCharsets.UTF_16; Map.Entry[].class; new TreeMap<>(Map.of(1, UUID"#],
        );
    });
}

#[test]
fn each_kind_of_value_goes_from_a_capture_through_a_trial_into_a_test_that_passes() {
    let snippet = snippet(&format!("{STORE_TEST}\n{STORE}"))
        .field_rows("all", &format!("{ALL}, {}", ALL.replace(r#""y": []"#, r#""y": null"#)))
        .field_rows("named", NAMED)
        .field_rows(
            "grown",
            r#"[{"size": 1, "parts": [{"size": 2, "parts": []}]}], [{"size": 2, "parts": null}]"#,
        );
    let emitted = snippet.verified();
    assert_holds(
        &emitted.tests["all"],
        &[
            "Store.all(null, grid, tags, lines, name, data)",
            "Map<String, Optional<Line>> lines",
            r#"new Line("tea""#,
        ],
    );
    assert_holds(&emitted.tests["named"], &["Class<?> kind", "Map.Entry[].class"]);
    assert_holds(&emitted.tests["grown"], &["new Tree(1, List.of(new Tree(2, List.of())))"]);
}

#[test]
fn each_use_of_an_array_gets_its_own_copy() {
    let java = "class SorterTest {
        @Test void sorts() { int[] numbers = {1, 2}; Sorter.sort(numbers); assertArrayEquals(new int[] {1, 2}, numbers); }
        @Test void keeps() { assertArrayEquals(new int[] {1, 2}, Sorter.sorted(new int[] {1, 2})); }
        @Test void packs() { int[] numbers = {1, 2}; assertArrayEquals(new int[] {7}, Sorter.back(Sorter.away(new int[] {7}))); }
    }
    class Sorter {
        static void sort(int[] numbers) { Arrays.sort(numbers); }
        static int[] sorted(int[] numbers) { Arrays.sort(numbers); return numbers; }
        static Object away(int[] numbers) { int[] copy = numbers.clone(); Arrays.fill(numbers, 0); return copy; }
        static int[] back(Object packed) { return (int[]) packed; }
    }";
    let rows = "[[3, 4]], [[2, 1]]";
    let snippet = snippet(java).field_rows("sort", rows).field_rows("sorted", rows).field_rows("away", rows);
    let properties = snippet.properties();
    for expected in [
        "keeps [1] Linked: [[1,2]] [[3,4]]",
        "packs [1] Linked: [[2,1]] [[3,4]] [[7]]",
        "sorts [1] FalsifiablyCoupled: [[1,2]] [[2,1]]",
    ] {
        assert!(properties.iter().any(|it| it == expected), "{expected} is not in {properties:#?}");
    }
    let emitted = snippet.emitted();
    assert_eq!(
        emitted.body("packs"),
        "assertArrayEquals(numbers.clone(), Sorter.back(Sorter.away(numbers)));"
    );
    assert_eq!(emitted.body("sorts"), "Sorter.sort(numbers); assertArrayEquals(new int[] {1, 2}, numbers);");
}

const READER: &str = "class Parser {
    final String text;
    Parser(Reader in) throws IOException { text = new BufferedReader(in).readLine(); }
    static String decode(byte[] bytes) { return new String(bytes, StandardCharsets.UTF_8); }
    static String echo(String text) { return text; }
    static String show(Object value) { return value.toString(); }
    static int count(Object spec, String... words) { return words.length; }
}";

#[test]
fn a_literal_counts_through_a_wrapper_a_helper_and_varargs() {
    let java = r#"class ParserTest {
        static String twice(int unused, String word) { return once(word); }
        static String once(String word) { return Parser.echo(word); }
        @Test void reads() throws IOException { Reader in = new StringReader("tea"); assertEquals("tea", new Parser(in).text); }
        @Test void readsMore() throws IOException { assertNotNull(new Parser(new StringReader("milk")).text); }
        @Test void decodes() { assertEquals("tea", Parser.decode("tea".getBytes(StandardCharsets.UTF_8))); }
        @Test void helps() { assertEquals("tea", twice(3, "tea")); }
        @Test void shows() { assertEquals("tea", Parser.show("tea")); }
        @Test void spreads() { assertEquals(2, Parser.count(this, "a", "b")); }
        @Test void lacks() { assertTrue(Parser.count(this) < 2); }
    }"#;
    let emitted = snippet(&format!("{java}\n{READER}"))
        .field_rows("decode", r#""b c", {"hex": "ff"}"#)
        .field_rows("echo", r#""b""#)
        .field_rows("show", r#""b""#)
        .field_rows("count", r#"[null, ["c", "d"]], [["e"]]"#)
        .emitted();
    assert_eq!(
        emitted.body("reads"),
        "Reader in = new StringReader(text); assertEquals(text, new Parser(in).text);"
    );
    assert_holds(&emitted.tests["reads"], &[r#"strings = {"tea", "milk"}"#]);
    assert_holds(
        &emitted.tests["decodes"],
        &[r#"{"tea", "b c"}"#, "Parser.decode(bytes.getBytes(StandardCharsets.UTF_8))"],
    );
    assert_eq!(emitted.body("helps"), "assertEquals(text, twice(3, text));");
    assert_eq!(emitted.body("shows"), "assertEquals(text, Parser.show(text));");
    assert_holds(
        &emitted.tests["spreads"],
        &["Parser.count(this, words)", r#"(Object) new String[] {"c", "d"}"#],
    );
    assert_eq!(emitted.body("lacks"), "assertTrue(Parser.count(this, words) < 2);");
}

#[test]
fn set_up_moves_into_the_test_unless_something_else_needs_it() {
    let java = r#"class FieldTest {
        private final Label label = new Label("tea");
        private Label shared = new Label("tea");
        private Reader in;
        private Parser parser;
        @BeforeEach void open() throws IOException {
            in = new StringReader("tea");
            parser = new Parser(in);
        }
        String ofShared() { return shared.get(); }
        @Test void labels() {
            assertEquals("tea", label.get());
        }
        @Test void parses() throws IOException {
            assertEquals("tea", parser.text);
        }
        @Test void throwsNothing() {
            assertEquals("tea", parser.text.trim());
        }
        @Test void shares() { assertEquals("tea", ofShared() + shared.get().substring(3)); }
    }
    class Label { final String name; Label(String name) { this.name = name; } String get() { return name; } }"#;
    let rows = |snippet: Snippet, class: &str| snippet.field_rows(class, r#""milk""#);
    let emitted = rows(rows(snippet(&format!("{java}\n{READER}")), "Label"), "Parser").verified();
    assert_eq!(emitted.body("labels"), r#"Label label = new Label(name); assertEquals(name, label.get());"#);
    assert_eq!(
        emitted.body("parses"),
        "Reader in = new StringReader(text); Parser parser = new Parser(in); assertEquals(text, parser.text);"
    );
    assert_holds(&emitted.tests["throwsNothing"], &["throws IOException"]);
    assert!(
        !emitted.tests.contains_key("shares") && !emitted.files["FieldProzeTest"].contains("private"),
        "{emitted:#?}"
    );
}

#[test]
fn guided_rows_change_elements_and_a_list_or_an_array_is_recorded() {
    let java = r#"class FlagsTest {
        @Test void drops() { assertEquals(List.of("a"), Flags.operands(this, "-v", "a")); }
        @Test void pads() { assertArrayEquals(new byte[] {1, 0}, Flags.pad(new byte[] {1})); }
    }
    class Flags {
        static List<String> operands(Object spec, String... words) {
            List<String> operands = new ArrayList<>();
            for (String word : words) {
                if (word.equals("--")) {
                    operands.clear();
                } else if (!word.equals("-v")) {
                    operands.add(word);
                }
            }
            return operands;
        }
        static byte[] pad(byte[] data) {
            return Arrays.copyOf(data, data.length > 5 ? 8 : 2);
        }
    }"#;
    let (text, report) = snippet(java).set("prove", "true").set("derive", "auto").proven();
    assert_holds(&text, &[r#""--""#, "a lost call of clear", "> turned into >= in Flags.pad"]);
    assert!(report.survivors.is_empty(), "{text}");
}
