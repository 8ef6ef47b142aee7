//! Which mutants count, and which of them survive.

use super::snippet::Snippet;
use crate::report::Report;

fn snippet(java: &str) -> Snippet {
    Snippet::new(java).set("prove", "true").set("derive", "auto").set("keep", "best")
}

/// The methods with a fault that the suite misses, whether or not a ready test catches it.
fn missed(report: &Report) -> Vec<&str> {
    let catches = report.ready_tests().flat_map(|(_, test)| &test.catches);
    let mut methods = Vec::from_iter(report.survivors.iter().chain(catches).map(|it| &*it.method));
    methods.sort_unstable();
    methods.dedup();
    methods
}

#[test]
fn what_is_computed_once_hides_no_mutant_and_a_boundary_behind_a_cache_gets_its_test() {
    let java = r#"
        class Rates {
            private static Rates shared;
            private static Integer fee;
            static Rates get() {
                if (shared == null) {
                    shared = new Rates();
                }
                return shared;
            }
            static int fee(int unit) { return fee != null ? fee : (fee = unit * 3); }
            private static final java.util.Map<Integer, Integer> KNOWN = new java.util.HashMap<>();
            int cents(int km) { return KNOWN.computeIfAbsent(km, Prices::price); }
        }
        class Prices {
            static int price(int km) {
                return km > 400 ? 990 : 490;
            }
        }
        class Scales { static int twice(int n) { return n * 2; } }
        enum Size {
            LARGE(Scales.twice(50));
            final int limit;
            Size(int limit) { this.limit = limit; }
        }
        class Till {
            final int change;
            Till(int paid) { change = paid - 5; }
        }
        @TestMethodOrder(MethodOrderer.MethodName.class)
        class RatesTest {
            static Till till;
            @BeforeAll static void open() { till = new Till(20); }
            @Test void aTouchesAll() { Rates.fee(2); Scales.twice(1); assertNotNull(Size.LARGE); }
            @Test void fee() { assertEquals(6, Rates.fee(2)); }
            @Test void near() { assertEquals(490, Rates.get().cents(10)); }
            @Test void far() { assertEquals(990, Rates.get().cents(900)); }
            @Test void gives() { assertEquals(15, till.change); }
        }
        class SizeTest { @Test void limits() { assertEquals(100, Size.LARGE.limit); } }"#;
    let (text, report) = snippet(java).proven();
    assert_eq!((missed(&report), report.untried.len()), (vec!["price"], 0));
    assert!(text.contains(r#""400, 490""#), "{text}");
}

#[test]
fn a_test_that_runs_only_once_in_a_jvm_detects_what_it_checks_and_nothing_else() {
    let java = r#"
        class Tickets {
            private static int last;
            static int next(int step) { return last += step; }
            static boolean isLong(int days) { return days > 30; }
            static boolean isShort(int days) { return days < 3; }
            static int total(int days) { return java.util.Optional.of(days * 7).orElseGet(() -> -days); }
        }
        class CountTest {
            @Test void counts() { Tickets.isLong(5); assertEquals(2, Tickets.next(2)); }
        }
        class OnceTest {
            @Test void keepsStateOutsideTheProject() {
                assertNull(java.security.Security.getProperty(getClass().getName()));
                java.security.Security.setProperty(getClass().getName(), "ran");
                assertFalse(Tickets.isShort(9));
                assertEquals(14, Tickets.total(2));
            }
        }
        class DaysTest {
            @Test void tells() { assertTrue(Tickets.isLong(50)); assertFalse(Tickets.isLong(1)); }
        }"#;
    let (_, report) = snippet(java).set("record", "false").proven();
    assert_eq!((missed(&report), report.untried.len()), (vec!["isLong", "isShort", "lambda$total$0"], 0));
}

#[test]
fn what_a_static_initializer_only_refers_to_has_its_mutants() {
    let java = r#"
        class Fees {
            private static final java.util.Map<String, java.util.function.IntUnaryOperator> RULES =
                java.util.Map.of("post", Fees::ofPost,
                    "van", kg -> kg > 750 ? 9 : 4);
            private static int ofPost(int kg) {
                return kg > 30 ? 900 : 400;
            }
            static int of(int kg) { return RULES.get("post").applyAsInt(kg); }
            static int byVan(int kg) { return RULES.get("van").applyAsInt(kg); }
        }
        class FeesTest {
            @Test void light() { assertEquals(400, Fees.of(2)); }
            @Test void heavy() { assertEquals(900, Fees.of(80)); }
            @Test void van() { assertEquals(4, Fees.byVan(1)); assertEquals(9, Fees.byVan(5000)); }
        }"#;
    let (text, report) = snippet(java).proven();
    assert_eq!((missed(&report), report.survivors.len()), (vec!["lambda$static$0", "ofPost"], 0), "{text}");
}

#[test]
fn a_container_hides_no_mutant_and_wiring_is_trivial() {
    let java = r#"
        import static org.junit.jupiter.api.Assertions.*;
        import org.junit.jupiter.api.Test;
        import org.springframework.context.annotation.*;

        class Postage {
            int base, unused;
            void setBase(int base) { this.base = base; }
            void setUnused(int unused) { this.unused = unused; }
            int cents(int grams) { return base; }
        }
        @Configuration class Wiring {
            @Bean Postage postage() {
                Postage postage = new Postage();
                postage.setBase(490);
                postage.setUnused(1);
                return postage;
            }
        }
        class Shop {
            static void run(String[] arguments) {}
            public static void main(String[] arguments) { System.gc(); run(arguments); }
        }
        @org.springframework.test.context.junit.jupiter.SpringJUnitConfig(Wiring.class)
        class PostageTest {
            @org.springframework.beans.factory.annotation.Autowired Postage postage;
            @Test void charges() { assertEquals(490, postage.cents(10)); }
        }"#;
    let (_, report) = snippet(java).proven();
    let survivors = Vec::from_iter(report.survivors.iter().map(|it| (&*it.change, it.trivial)));
    let lost = ["a lost call of gc", "a lost call of run", "a lost call of setUnused"];
    assert_eq!((survivors, report.untried.len()), (lost.map(|it| (it, true)).into(), 0));
}

#[test]
fn only_a_persons_code_that_nothing_excludes_has_mutants_and_other_tests_code_is_untried() {
    let java = r#"
        class Sums {
            static int kept(int n) { return n + 1; }
            static int byHand(int n) { return n + 2; }
            static int byPit(int n) { return n + 3; }
            @javax.annotation.processing.Generated("tool") static int made(int n) { return n + 4; }
            static void logs(int n) {
                System.getLogger("sums").log(System.Logger.Level.INFO, n + 5);
                Audit.note(n + 6);
            }
            static int onlyInIt(int n) { return Deep.of(n); }
        }
        class Deep { static int of(int n) { return n + 7; } }
        class Audit { static void note(int n) {} }
        class Skipped { static int of(int n) { return n + 8; } }
        class SumsTest {
            @Test void adds() { assertTrue(Sums.kept(0) != 7); assertEquals(3, Sums.byHand(1)); }
        }
        class SumsTestIT { @Test void adds() { assertEquals(8, Sums.onlyInIt(1)); } }"#;
    let configured =
        snippet(java).set("exclude", "Sums#byHand").set("record", "false").built_with(|module| {
            module.test.includes = vec!["**/*Test.java".to_owned()];
            (module.pit.excluded_methods, module.pit.excluded_classes) =
                (vec!["*Pit".into()], vec!["*.Skip*".into()]);
        });
    let (_, report) = configured.proven();
    let survivors = Vec::from_iter(report.survivors.iter().map(|it| it.before.as_deref().unwrap()));
    assert!(survivors.iter().all(|it| it.contains("kept") || it.contains("Audit.note")), "{survivors:?}");
    assert_eq!(Vec::from_iter(report.untried.iter().map(|it| &*it.method)), ["of", "of", "onlyInIt"]);
    assert!(report.puts.iter().all(|put| !put.target.contains("byHand")));
}
