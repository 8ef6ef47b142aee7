//! Recorded values hold on any machine, at any moment, and among the suite's tests.

use super::snippet::Snippet;
use itertools::Itertools;

/// Each gives the same in two runs on this machine today, or nearly always.
const OF_THIS_MACHINE: [&str; 24] = [
    "java.time.LocalDate.now().getDayOfWeek().getValue() == 7",
    "java.time.Instant.now().getEpochSecond() / 86400 / 365",
    "java.time.MonthDay.now().toString().equals(\"--02-29\")",
    "Kept.IS_SUNDAY",
    "Math.random() < 0.000001",
    "new java.util.Random().nextInt(1000000) == 999999",
    "System.getenv(\"NO_SUCH_VARIABLE\") == null",
    "System.getProperty(\"user.name\").length()",
    "System.getProperty(\"os.name\").startsWith(\"Mac\")",
    "java.io.File.separator",
    "new java.io.File(\"a\", \"b\").getPath()",
    "java.nio.file.Path.of(\"a\", \"b\")",
    "System.getProperties().getProperty(\"os.name\")",
    "java.lang.management.ManagementFactory.getOperatingSystemMXBean().getName()",
    "java.nio.ByteOrder.nativeOrder()",
    "Thread.currentThread().getName()",
    "java.time.LocalTime.NOON.format(java.time.format.DateTimeFormatter\
        .ofLocalizedTime(java.time.format.FormatStyle.SHORT).withLocale(java.util.Locale.US))",
    "String.format(\"%n\").length()",
    "Runtime.getRuntime().availableProcessors() > 32",
    "java.time.Instant.EPOCH.atZone(java.time.ZoneId.systemDefault()).getYear()",
    "new java.util.HashSet<>(java.util.List.of(\"a\", \"b\")).iterator().next()",
    "java.util.stream.Stream.of(1, 2).collect(java.util.stream.Collectors.groupingBy(it -> it))",
    "java.util.Set.of(\"a\", \"b\", \"c\").iterator().next()",
    "Kept.wordsOfJdk()",
];

#[test]
fn nothing_of_this_machine_or_moment_is_recorded_and_what_only_passes_by_is_no_obstacle() {
    let steady = r#"java.util.UUID.randomUUID() != null & System.currentTimeMillis() > 0
        & new java.io.File("" + java.nio.file.Path.of("a", "b")).getName().equals("b")
        & java.nio.file.FileSystems.getDefault().getPathMatcher("glob:a/*").matches(java.nio.file.Path.of("a", "b"))
        ? "steady" : """#;
    let all = OF_THIS_MACHINE.into_iter().chain([steady]).enumerate();
    let methods = all
        .clone()
        .map(|(at, it)| format!("static String of{at}(int size) {{\n return \"is \" + ({it}); }}"));
    let tests = all.map(|(at, _)| format!("@Test void of{at}() {{ assertNotNull(Labels.of{at}(1)); }}"));
    let java = format!(
        r#"class Labels {{ {} }}
        class Kept {{
            static final boolean IS_SUNDAY = java.time.LocalDate.now().getDayOfWeek().getValue() == 7;
            static String wordsOfJdk() {{
                try {{ return "" + Integer.parseInt("x"); }} catch (RuntimeException e) {{ return e.getMessage(); }}
            }}
        }}
        class LabelsTest {{ {} }}"#,
        methods.into_iter().join("\n"),
        tests.into_iter().join("\n")
    );
    let (text, _) = Snippet::new(&java).set("prove", "true").set("keep", "best").proven();
    assert_eq!((text.matches("\"is ").count(), text.contains("\"is steady\"")), (1, true), "{text}");
}

#[test]
fn a_result_may_hang_on_a_distance_from_now_and_not_on_a_bare_now() {
    let java = r#"
        class Routes {
            static String by(java.time.Instant deadline, int legs) {
                return deadline.isAfter(java.time.Instant.now().plusSeconds(3600)) ? "by sea " + legs : "none";
            }
            static String left(java.time.Instant deadline, int legs) {
                return deadline.isAfter(java.time.Instant.now()) ? "open " + legs : "late";
            }
            static String label(java.time.Instant made, int legs) { return "legs " + legs; }
        }
        class RoutesTest {
            @Test void finds() { assertNotNull(Routes.by(java.time.Instant.now(), 2)); }
            @Test void waits() { assertNotNull(Routes.left(java.time.Instant.now().plusSeconds(900), 2)); }
            @Test void labels() { assertNotNull(Routes.label(java.time.Instant.now(), 2)); }
        }"#;
    let (text, _) = Snippet::new(java).set("prove", "true").set("keep", "best").proven();
    assert_eq!(["\"none", "\"open 2", "\"legs 2"].map(|it| text.contains(it)), [false, true, true], "{text}");
}

#[test]
fn a_test_gets_on_with_the_static_state_that_the_suite_changes_and_reads() {
    let java = r#"
        class Prices {
            private static String currency = "EUR";
            static void use(boolean francs) { currency = francs ? "CHF" : "EUR"; }
            static String show(int cents) { return currency + " " + cents / 100; }
        }
        class Stock {
            private static final java.util.Set<Integer> SEEN = new java.util.HashSet<>();
            static boolean isBulk(int count) {
                SEEN.add(count);
                return count > 50;
            }
            static boolean hasSeen(int count) { return SEEN.contains(count); }
        }
        class Tags { static String of(int count) { return "tag " + count * 2; } }
        class AFrancsTest { @Test void sets() { Prices.use(true); } }
        class BEurosTest { @Test void resets() { Prices.use(false); } }
        class PricesTest { @Test void shows() { assertTrue(Prices.show(500).contains(" ")); } }
        class StockTest { @Test void tells() { assertTrue(Stock.isBulk(90)); assertFalse(Stock.isBulk(1)); } }
        class SeenTest { @Test void knows() { assertFalse(Stock.hasSeen(25 + 25)); } }
        class TagsTest { @Test void tags() { assertNotNull(Tags.of(3)); } }"#;
    let (text, report) =
        Snippet::new(java).set("prove", "true").set("derive", "auto").set("keep", "best").proven();
    let is_refused = |why: &str| report.skipped.iter().any(|skip| skip.reason.contains(why));
    assert!(
        is_refused("it fails once AFrancsTest") && is_refused("it makes SeenTest#knows fail"),
        "{:#?}",
        report.skipped
    );
    assert!(text.contains("tag 6") && !text.contains("EUR") && !text.contains("isBulk"), "{text}");
}
