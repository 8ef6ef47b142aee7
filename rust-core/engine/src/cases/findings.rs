use super::snippet::Snippet;

const ORDINARY: &str = r#""one", "two", "six", "ten", "four", "five", "nine", "zero""#;
const NOTE: &str = "class Note {
    String text;
    Note set(String given) { text = given == null || given.isEmpty() ? \"none\" : given.replace(\"!\", \"\"); return this; }
    static String tidy(String given) { return given.trim(); }
}";
const ROUND_TRIP: &str =
    r#"@Test void keeps() { Note note = new Note().set("a"); assertEquals("a", note.text); }"#;

fn notes(members: &str) -> Snippet {
    Snippet::new(&format!("class NoteTest {{\n{members}\n}}\n{NOTE}"))
}

/// The kind and the rows of each.
fn kinds(snippet: Snippet) -> Vec<String> {
    snippet.findings().iter().map(|line| line.split(": ").next().unwrap().to_owned()).collect()
}

#[test]
fn a_property_that_holds_for_most_rows_is_broken_by_the_few() {
    let findings = notes(ROUND_TRIP).field_rows("set", ORDINARY).field_rows("set", r#""hi!""#).findings();
    assert_eq!(findings, [r#"keeps BrokenProperty ["hi!"]: line 8: expected: <hi!> but was: <hi>"#]);
}

#[test]
fn a_finding_has_the_rows_of_one_assertion_and_a_message_of_a_readable_length() {
    let twice = r#"@Test void keeps() {
        Note note = new Note().set("a");
        assertEquals("a", note.text, "-".repeat(400));
        assertEquals("a", note.text);
    }"#;
    let findings = notes(twice).field_rows("set", &format!(r#"{ORDINARY}, "!""#)).findings();
    assert_eq!(findings, [format!(r#"keeps BrokenProperty ["!"]: line 10: {}…"#, "-".repeat(300))]);
}

#[test]
fn it_takes_five_passing_rows_and_four_for_each_that_fails() {
    let found = |rows: &str| kinds(notes(ROUND_TRIP).field_rows("set", rows)).len();
    assert_eq!(found(r#""b", "c", "d", "e", "!""#), 0);
    assert_eq!(found(r#""b", "c", "d", "e", "f", "!""#), 1);
    assert_eq!(found(r#""b", "c", "d", "e", "f", "g", "h", "!", "!!""#), 0);
    assert_eq!(found(&format!(r#"{ORDINARY}, "!", "!!""#)), 1);
}

#[test]
fn values_that_are_special_on_purpose_break_nothing() {
    let many = format!(r#"{ORDINARY}, "b", "c", "d", "e", "f", "g", "h", "i""#);
    let with = |field: &str, test: &str| {
        kinds(notes(ROUND_TRIP).field_rows("set", &format!("{many}{field}")).test_rows("set", test))
    };
    assert_eq!(with(r#", null, """#, r#""x!", "y!""#), [r#"keeps BrokenProperty [""] ["x!"] ["y!"]"#]);
    assert_eq!(with("", r#""", "x!", "\ud800!""#), [r#"keeps BrokenProperty ["x!"]"#]);
    assert_eq!(with("", r#""x!", "y!", "z!""#), [""; 0]);
}

#[test]
fn only_a_real_property_can_be_broken() {
    let snippet = notes(
        r#"@Test void constant() { assertFalse(new Note().set("a").text.isEmpty()); }
        @Test void normalizes() { assertEquals("a", Note.tidy("a")); }
        @Test void normalizesReversed() { String tidied = Note.tidy("a"); assertEquals(tidied, "a"); }
        @Test void weak() { assertNotEquals("", new Note().set("a").text); }"#,
    );
    let snippet = snippet.field_rows("set", &format!(r#"{ORDINARY}, "!""#));
    assert_eq!(kinds(snippet.field_rows("tidy", &format!(r#"{ORDINARY}, " b""#))), [""; 0]);
}

#[test]
fn another_tests_row_breaks_only_a_linked_property() {
    let general = r#"@Test void shrinks() { String s = "a".trim(); assertEquals(Note.tidy(s).length(), Note.tidy(s).replace("!", "").length()); }"#;
    let rows = r#""b", "cc", "ddd", "eeee", "fffff", "gggggg", "hhhhhhh""#;
    assert_eq!(kinds(notes(general).field_rows("tidy", rows).test_rows("tidy", r#""!""#)), [""; 0]);
    assert_eq!(
        kinds(notes(general).field_rows("tidy", &format!(r#"{rows}, "!""#))),
        [r#"shrinks BrokenProperty ["!"]"#]
    );
}

const TEXTS: &str = r#"
    class Texts {
        static char first(String text) { return text.toCharArray()[0]; }
        static int ratio(int by) { return 10 / by; }
        static int thrown(String text) {
            if (text == null) throw new NullPointerException();
            return 1;
        }
        static int required(String text) {
            return java.util.Objects.requireNonNull(text).length();
        }
        static int exact(int number) {
            return Math.addExact(number, 1);
        }
        static int validated(String text) {
            return Validate.size(text);
        }
        /** @throws IndexOutOfBoundsException if it is empty */
        static char promised(String text) {
            return text.charAt(0);
        }
        static int parsed(String text) { return Integer.parseInt(text); }
        static String echo(String text) { return text; }
        static int length() { return last.length(); }
        static String last;
        static void keep(String text) { last = text; }
        static int depth(int number) { return number == 0 ? 0 : 1 + down(number); }
        static int down(int number) { return number == 1 ? 0 : 1 + down(number - 1); }
        static int obey(String order) {
            while (order.equals("spin")) { Thread.onSpinWait(); }
            if (order.equals("exit")) System.exit(3);
            return 1;
        }
    }
    class Validate { static int size(String text) { if (text == null) throw new NullPointerException(); return 1; } }
    class TextsTest {
        MEMBERS
    }"#;

fn texts(members: &str) -> Snippet {
    Snippet::new(&TEXTS.replace("MEMBERS", members))
}

#[test]
fn an_accident_on_a_field_row_is_one_finding_for_each_cause_in_the_shortest_test() {
    let snippet = texts(
        r#"@Test void aLongerTest() { assertEquals(10, Texts.ratio(1)); }
        @Test void divides() { assertEquals(5, Texts.ratio(2)); }
        @Test void starts() { assertEquals('a', Texts.first("a")); }"#,
    );
    let findings =
        snippet.field_rows("ratio", "0").field_rows("first", r#""""#).test_rows("first", "null").findings();
    let expected = [
        "divides Crash [0]: java.lang.ArithmeticException: / by zero, in acme.Texts.ratio, line 9 (also aLongerTest)",
        r#"starts Crash [""]: java.lang.ArrayIndexOutOfBoundsException: Index 0 out of bounds for length 0, in acme.Texts.first, line 8"#,
    ];
    assert_eq!(findings, expected);
}

#[test]
fn rows_that_crash_in_one_way_do_not_crowd_out_those_that_crash_in_another() {
    let snippet = Snippet::new(
        r#"
        class Grid {
            static int at(int index) { return new int[] {1, 2}[index] / index; }
            static int cell(int index) { return new java.util.ArrayList<>(java.util.List.of(1, 2)).get(index); }
        }
        class GridTest {
            @Test void at() { assertEquals(2, Grid.at(1)); }
            @Test void cell() { assertEquals(2, Grid.cell(1)); }
        }"#,
    );
    // The JDK checks that index in a class named `Preconditions`, which is none of the project's.
    let found = kinds(snippet.field_rows("at", "0, 2, 3, 4, 5, 6, 7, 8").field_rows("cell", "2"));
    let rows: Vec<usize> = found.iter().map(|line| line.matches('[').count()).collect();
    assert_eq!(rows, [1, 5, 1], "{found:?}");
}

#[test]
fn what_is_thrown_on_purpose_or_not_by_the_target_is_no_finding() {
    let snippet = texts(
        r#"@Test void a() { assertEquals(1, Texts.thrown("a")); }
        @Test void b() { assertEquals(1, Texts.required("a")); }
        @Test void c() { assertEquals(2, Texts.exact(1)); }
        @Test void d() { assertEquals(1, Texts.validated("a")); }
        @Test void e() { assertEquals('a', Texts.promised("a")); }
        @Test void f() { assertEquals(1, Texts.parsed("1")); }
        @Test void g() { assertEquals(1, Texts.echo("a").length()); }
        @Test void h() { Texts.keep("a"); assertEquals(1, Texts.length()); }"#,
    );
    let nulls = ["thrown", "required", "validated", "echo", "keep"];
    let snippet = nulls.iter().fold(snippet, |snippet, method| snippet.field_rows(method, "null"));
    let snippet = snippet.field_rows("exact", "2147483647").field_rows("promised", r#""""#);
    assert_eq!(snippet.field_rows("parsed", r#""x""#).findings(), [""; 0]);
}

#[test]
fn a_row_that_hangs_exits_or_overflows_the_stack_is_a_finding() {
    let snippet = texts(
        r#"@Test void obeys() { assertEquals(1, Texts.obey("a")); }
        @Test void counts() { assertEquals(2, Texts.depth(2)); }"#,
    );
    let findings = snippet.field_rows("obey", r#""spin", "exit""#).field_rows("depth", "-1").findings();
    let expected = [
        "counts Crash [-1]: java.lang.StackOverflowError, in acme.Texts.down, line 33",
        r#"obeys Hang ["spin"]: it does not return from acme.Texts.obey"#,
        r#"obeys Exit ["exit"]: called System.exit(3), in acme.Texts.obey"#,
    ];
    assert_eq!(findings, expected);
}

#[test]
fn a_test_that_holds_a_secret_gives_no_failure_message() {
    let test =
        r#"@Test void starts() { assertNotEquals('?', Texts.first("password=" + Math.abs(7654321))); }"#;
    let found = |off| kinds(texts(test).field_rows("first", r#""""#).set("privacyOff", off)).len();
    assert_eq!((found("all"), found("ip")), (1, 0));
}

#[test]
fn a_row_that_is_wrong_only_for_this_tests_object_is_no_finding() {
    let snippet = Snippet::new(
        r#"
        class Book {
            final java.util.List<String> pages;
            Book(String... pages) { this.pages = java.util.List.of(pages); }
            String page(int index) { return pages.get(index); }
            int length(String page) { return (pages.contains(page) ? page : null).length(); }
            int share(String page) { return 10 / java.util.Collections.frequency(pages, page); }
            char initial(String title, int copies) { return title.charAt(0); }
        }
        class BookTest {
            @Test void page() { assertEquals("a", new Book("a").page(0)); }
            @Test void length() { assertEquals(1, new Book("a").length("a")); }
            @Test void thin() { assertEquals(10, new Book("a").share("a")); }
            @Test void thick() { assertEquals(10, new Book("a", "b").share("a")); }
            @Test void initial() { assertEquals('a', new Book().initial("a", 1)); }
        }"#,
    );
    let snippet =
        snippet.field_rows("page", "40").field_rows("length", r#""b""#).field_rows("share", r#""b""#);
    assert_eq!(kinds(snippet.field_rows("initial", r#"["", 2]"#)), [r#"initial Crash ["",2]"#]);
}
