use super::snippet::Snippet;

/// The methods of the survivors that the search leaves, and how many mutants there are, survive and stay untried.
fn fates(java: &str) -> (Vec<String>, [usize; 3]) {
    let (_, report) = Snippet::new(java).set("prove", "true").set("record", "false").proven();
    let counts = report.mutants.unwrap();
    (
        report.survivors.into_iter().map(|it| it.method).collect(),
        [counts.total, counts.survived, counts.untried],
    )
}

#[test]
fn mutants_share_a_class_in_constructors_handlers_and_methods_too_large_to_hold_them_all() {
    let steps = |count: usize| "n = Sums.same(n) + 1;\n".repeat(count);
    // A statement takes seven bytes, so `many` needs several classes for its mutants, and `most` one for each.
    let filler = "Sums.same(n);\n".repeat(800);
    let java = format!(
        r#"
        class Sums {{
            final long start;
            Sums(long start, double by) {{ this.start = start + (long) by; }}
            static int same(int n) {{ return n; }}
            static int parsed(String text) {{
                try {{ return Integer.parseInt(text); }} catch (NumberFormatException e) {{ return -1; }}
            }}
            static int many(int n) {{ {} return n; }}
            static int most(int n) {{ {filler} return n + 1; }}
            static int unchecked(int n) {{ return n; }}
        }}
        class SumsTest {{
            @Test void adds() {{ assertEquals(5, new Sums(2, 3).start); }}
            @Test void parses() {{ assertEquals(7, Sums.parsed("7")); assertEquals(-1, Sums.parsed("x")); }}
            @Test void counts() {{ assertEquals(61, Sums.many(1)); assertEquals(2, Sums.most(1)); Sums.unchecked(1); }}
        }}"#,
        steps(60)
    );
    assert_eq!(fates(&java), (vec!["unchecked".to_owned()], [68, 1, 0]));
}

#[test]
fn any_row_of_a_tests_own_table_detects_and_a_skipped_one_does_not() {
    let java = r#"
        import static org.junit.jupiter.api.Assertions.*;
        import org.junit.jupiter.api.*;
        import org.junit.jupiter.params.ParameterizedTest;
        import org.junit.jupiter.params.provider.ValueSource;
        class Sums { static boolean isSmall(int n) { return n <= 9; } }
        class SumsTest {
            @ParameterizedTest @ValueSource(ints = {0, 1, 9, 10})
            void tells(int n) { Assumptions.assumeTrue(n > 0); assertEquals(n < 10, Sums.isSmall(n)); }
        }"#;
    assert_eq!(fates(java), (Vec::new(), [3, 0, 0]));
}
