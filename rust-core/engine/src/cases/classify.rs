use super::snippet::Snippet;

const SUBJECT: &str = "class Box {
    String label;
    static String trim(String text) { return text.trim(); }
    static int size(String text) { return text.length(); }
    Box named(String text) { label = text.replace(\"!\", \"\"); return this; }
}";

fn tests(members: &str) -> Snippet {
    Snippet::new(&format!("class BoxTest {{\n{members}\n}}\n{SUBJECT}"))
}

#[test]
fn a_property_is_what_holds_beyond_the_original_and_says_something() {
    let snippet = tests(
        r#"@Test void example() { assertTrue(Box.size("a") < 2); }
        @Test void general() { assertEquals(Box.size("a"), Box.size("a")); }
        @Test void some() { assertTrue(Box.size("a") < 3); }
        @Test void unreached() { Box.size("a"); assertTrue(true); }
        @Test void weak() { assertNotEquals(-1, Box.size("a")); }"#,
    );
    assert_eq!(
        snippet.test_rows("size", r#""bb", "ccc""#).properties(),
        [
            r#"general [1] GeneralOracle: ["a"] ["bb"] ["ccc"]"#,
            r#"some [1] FalsifiablyCoupled: ["a"] ["bb"]"#
        ]
    );
}

#[test]
fn assertions_that_hold_on_the_same_rows_share_a_property() {
    let snippet = tests(
        r#"@Test void sizes() {
            int size = Box.size("a");
            assertTrue(size < 4);
            assertTrue(size < 3);
            assertTrue(size != 3);
            assertTrue(size <= 2);
        }"#,
    );
    let expected = [
        r#"sizes [1] FalsifiablyCoupled: ["a"] ["bb"] ["ccc"]"#,
        r#"sizes [2, 4] FalsifiablyCoupled: ["a"] ["bb"]"#,
        r#"sizes [3] FalsifiablyCoupled: ["a"] ["bb"] ["dddd"]"#,
    ];
    assert_eq!(snippet.test_rows("size", r#""bb", "ccc", "dddd""#).properties(), expected);
}

#[test]
fn a_linked_property_replaces_the_plain_one_only_where_it_holds_on_all_its_rows() {
    let snippet = tests(
        r#"@Test void covered() { assertTrue(new Box().named("a").label.startsWith("a")); }
        @Test void apart() { assertEquals("a", new Box().named("a").label); }"#,
    );
    let expected = [r#"apart [1] Linked: ["a"] ["ab"] ["b"]"#, r#"covered [1] Linked: ["a"] ["ab"] ["b"]"#];
    assert_eq!(snippet.test_rows("named", r#""ab", "b""#).properties(), expected);

    let snippet = tests(r#"@Test void apart() { assertEquals("a", new Box().named("a").label); }"#);
    let expected = [r#"apart [1] Linked: ["a"] ["b"]"#, r#"apart [1] FalsifiablyCoupled: ["a!"] ["a"]"#];
    assert_eq!(snippet.test_rows("named", r#""a!", "b""#).properties(), expected);
}

#[test]
fn a_value_compared_with_itself_is_no_property_but_two_calls_are() {
    let snippet = tests(
        r#"@Test void field() { Box box = new Box().named("a"); assertEquals(box.label, box.label); }
        @Test void parameter() {
            String s = "a";
            if (!new Box().named("a").label.equals(s)) throw new IllegalStateException();
            assertEquals("a", s);
        }
        @Test void result() { String s = "a"; assertEquals(s, Box.trim(s)); }
        @Test void twice() { assertEquals(Box.trim("a"), Box.trim("a")); }"#,
    );
    let expected = [r#"result [1] Linked: ["a"] ["b"]"#, r#"twice [1] GeneralOracle: ["a"] ["b"]"#];
    assert_eq!(snippet.test_rows("trim", r#""b""#).test_rows("named", r#""b""#).properties(), expected);
}
