//! What makes a script plain to its reviewer: the form of its check, its values, its place and its name.

use super::calls::{assert_holds, missed, snippet, untested};

#[test]
fn a_check_expects_the_scripts_own_object_a_constant_or_a_line_of_a_long_text() {
    let (text, report) = untested(
        r#"class Book {}
        class Shelf {
            public static final Shelf NONE = new Shelf();
            private final java.util.List<Book> books = new java.util.ArrayList<>();
            void put(Book book) { java.util.Objects.requireNonNull(book); keep(book); }
            private void keep(Book book) { books.add(book); }
            java.util.List<Book> getBooks() { return books; }
            Shelf orNone() {
                if (books.isEmpty()) {
                    return NONE;
                }
                return this;
            }
            void print(java.io.PrintWriter out) {
                out.append("A heading that is long enough, ".repeat(5)).append("\n");
                out.print("The end");
            }
        }"#,
    );
    assert_eq!(missed(&report), [""; 0], "{text}");
    let parts = [
        "putAddsBookToBooks()",
        "(book), shelf.getBooks());",
        "assertEquals(Shelf.NONE, new Shelf().orNone());",
        "printWritesTheEnd()",
        r#"assertTrue(stringWriter.toString().contains("The end"));"#,
    ];
    assert_holds(&text, &parts);
}

#[test]
fn values_and_names_say_what_decides() {
    let (text, report) = snippet(
        r#"class BufferTest {
            @Test void fills() { assertTrue(Buffer.fits(new byte[] {-98, 26, -64, 17}, 17, 40)); }
            @Test void finds() { assertEquals("1", Buffer.findLabel("tea")); }
        }
        class Buffer {
            static boolean fits(byte[] data, int offset, int length) {
                return length > 0;
            }
            static String findLabel(String name) {
                if (name.equals("tea")) {
                    return "1";
                }
                return null;
            }
            static int sum(int first) { return 0; }
            static int sum(int first, int... others) {
                return first - others.length;
            }
        }"#,
    )
    .proven();
    assert_eq!(missed(&report), [""; 0], "{text}");
    assert_holds(&text, &["fitsIsTrueOnlyForPositiveLength(", "findLabelReturnsNullFor"]);
    assert!(!text.contains("0x9e") && !text.contains(", 17,"), "{text}");
}

#[test]
fn a_key_that_nothing_has_is_called_so_and_an_empty_array_keeps_its_overload() {
    let (text, report) = untested(
        r#"class Labels {
            private final java.util.Set<String> names = java.util.Set.of("tea");
            String findLabel(String name) {
                if (!names.contains(name)) {
                    return null;
                }
                return "";
            }
            static String join() { return ""; }
            static String join(String... words) {
                return words.length > 0 ? "" : "none";
            }
        }"#,
    );
    assert_eq!(missed(&report), [""; 0], "{text}");
    assert_holds(
        &text,
        &["findLabelReturnsNullForUnknownName()", r#"findLabel("unknown")"#, "Labels.join(new String[] {})"],
    );
}

#[test]
fn a_value_from_the_clock_hides_no_catch_and_a_garbled_date_is_pinned_by_no_test() {
    let (text, report) = snippet(
        r#"class TicketTest {
            @Test void isSold() { assertNotNull(Ticket.sell(3)); }
            @Test void hasMonth() { assertEquals(3, Ticket.month("2024-03-01")); }
        }
        class Ticket {
            private int cents;
            public long getA() { return System.nanoTime(); }
            public long getB() { return System.nanoTime(); }
            public long getC() { return System.nanoTime(); }
            static Ticket sell(int count) { Ticket sold = new Ticket(); sold.cents = count * 250; return sold; }
            public int getPrice() { return cents; }
            static int month(String date) {
                if (date.length() == 11 && date.matches("\\d+-\\d+-\\d+")) {
                    return 7;
                }
                return 3;
            }
        }"#,
    )
    .set("calls", "false")
    .proven();
    assert_holds(&text, &[".getPrice());"]);
    assert!(missed(&report).contains(&"month") && !text.contains("assertEquals(7, "), "{text}");
}

#[test]
fn no_script_takes_a_random_object_and_a_comparison_keeps_no_idle_builder() {
    let (text, report) = untested(
        r#"class Die {
            final int face;
            private Die(int face) { this.face = face; }
            public static Die random() { return new Die(new java.util.Random().nextInt(1000)); }
            static Builder builder() { return new Builder(); }
            static class Builder { Die build() { return new Die(1); } }
            boolean isLucky() { return face == 777 && face > 0; }
            @Override public boolean equals(Object other) {
                if (this == other) return true;
                if (!(other instanceof Die)) return false;
                return face == ((Die) other).face;
            }
        }"#,
    );
    assert_holds(&text, &["isLucky()", "assertNotEquals("]);
    assert!(!text.contains("random()") && !text.contains("otherBuilder.build(); "), "{text}");
    assert!(missed(&report).contains(&"random"), "{text}");
}

#[test]
fn a_builder_is_checked_by_its_product_a_setter_by_its_getter_and_a_cut_leaves_nothing_to_chance() {
    let (text, report) = untested(
        r#"class Lamp {
            private int watts;
            private String label = "none";
            private Lamp(int watts) { this.watts = watts; }
            int getWatts() { return watts; }
            String getLabel() { return label; }
            public void setLabel(String label) { java.util.Objects.requireNonNull(label); store(label); }
            private void store(String label) { this.label = label; }
            static String code(int number) { return code(number, (int) System.nanoTime()); }
            static String code(int number, int salt) { return salt + (number > 40 ? " high" : " low"); }
            static class Builder {
                private int watts;
                Builder doubled(int watts) { this.watts = 2 * watts; return this; }
                Lamp build() { return new Lamp(watts); }
            }
        }"#,
    );
    assert_holds(&text, &[".build().getWatts());", "getLabelReturnsWhatWasSet()", " low"]);
    assert!(report.survivors.iter().all(|it| !it.id.contains("boundary")), "{text}");
}

#[test]
fn generic_code_gets_texts_and_its_list_is_checked_whole() {
    let (text, report) = untested(
        r#"class Pile<T> {
            private final java.util.List<T> items = new java.util.ArrayList<>();
            static <T> Pile<T> of(java.util.List<T> first) { Pile<T> pile = new Pile<>(); pile.take(first); return pile; }
            private void take(java.util.List<T> more) { items.addAll(more); }
            void repeat(java.util.List<T> more) { take(more); take(more); }
            java.util.List<T> getItems() { return items; }
        }"#,
    );
    assert_eq!(missed(&report), [""; 0], "{text}");
    assert!(text.contains("Pile<String> pile") && !text.contains(".get(0)"), "{text}");
}

#[test]
fn a_call_that_only_crashes_on_a_survivor_is_checked_by_what_it_changes() {
    let (text, _) = untested(
        r#"class Printer {
            private final String mark = "*";
            public String getMark() { return mark; }
            public void print(String word, StringBuilder out) {
                for (int at = 0; at < word.length(); at++) {
                    out.append(word.charAt(at));
                }
            }
        }"#,
    );
    assert!(text.contains("stringBuilder.toString()") && !text.contains("getMark()"), "{text}");
}
