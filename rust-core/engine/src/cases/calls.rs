//! New calls: scripts for the faults that no test comes near.

use super::snippet::Snippet;
use crate::model::ready::ReadyKind;
use crate::report::Report;

pub const OTHER_TEST: &str = r#"class SlugsTest { @Test void lowers() { assertEquals("tea", Slugs.of("Tea")); } }
class Slugs { static String of(String name) { return name.toLowerCase(java.util.Locale.ROOT); } }"#;
const MOCKITO: &str = "import static org.junit.jupiter.api.Assertions.*;
import static org.mockito.Mockito.*;
import org.junit.jupiter.api.Test;";

pub fn snippet(java: &str) -> Snippet {
    let settings =
        [("prove", "true"), ("derive", "auto"), ("calls", "true"), ("privacyOff", ""), ("keep", "best")];
    settings.into_iter().fold(Snippet::new(java), |snippet, (name, value)| snippet.set(name, value))
}

pub fn untested(java: &str) -> (String, Report) {
    snippet(&format!("{OTHER_TEST}\n{java}")).proven()
}

#[track_caller]
pub fn assert_holds(text: &str, parts: &[&str]) {
    parts.iter().for_each(|part| assert!(text.contains(part), "no {part} in\n{text}"));
}

/// The methods that still have a survivor which is worth a test.
pub fn missed(report: &Report) -> Vec<&str> {
    let mut methods = Vec::from_iter(report.survivors.iter().filter(|it| !it.trivial).map(|it| &*it.method));
    methods.dedup();
    methods
}

#[test]
fn a_class_that_no_test_touches_gets_tests_of_its_own() {
    let (text, report) = untested(
        r#"class Fees {
            private final int cents;
            Fees(int cents) {
                if (cents <= 0) {
                    throw new IllegalArgumentException("no fee");
                }
                this.cents = cents;
            }
            int shipping(int grams) {
                return grams * 2 > 4700 ? 2 * cents : cents;
            }
        }
        class Names {
            public String first;
            int width(java.util.function.Supplier<String> last) { return first.length() + last.get().length(); }
            void print(java.io.PrintWriter out) {
                out.println("Names");
                out.println("none");
            }
        }"#,
    );
    assert_eq!(missed(&report), [""; 0], "{text}");
    let parts =
        ["class FeesProzeTest", "() -> new Fees(0)", "\"no fee\"", "2350", "names.first = ", "width(() -> "];
    assert_holds(&text, &parts);
    assert_holds(&text, &[r#"new String[] {"Names", "none"}, stringWriter.toString().split("\\R")"#]);
    let mut tests = report.ready.iter().flat_map(|file| &file.tests);
    let fee = tests.find(|it| it.test.ends_with(".Fees#shipping")).unwrap();
    assert!(fee.kind == ReadyKind::NewCall && fee.target.ends_with(".Fees#shipping(int)"));
}

#[test]
fn an_object_of_a_test_gets_a_setter_a_second_call_and_a_copy() {
    let (text, report) = snippet(
        r#"class ShippingTest {
            @Test void charges() { assertEquals(490, new Shipping().cents(new Order("tea"))); }
            @Test void splits() { assertEquals(2, new Shipping().split("green tea").size()); }
        }
        class Order {
            private final String item;
            private String country = "SE";
            Order(String item) { this.item = item; }
            String getCountry() { return country; }
            void setCountry(String country) { this.country = country; }
            @Override public boolean equals(Object other) {
                return other instanceof Order
                    && item.equals(((Order) other).item);
            }
            @Override public int hashCode() { return 1; }
        }
        class Shipping {
            private final java.util.List<String> words = new java.util.ArrayList<>();
            int cents(Order order) {
                int cents = 490;
                if ("NO".equals(order.getCountry())) {
                    cents += 1200;
                }
                return cents;
            }
            java.util.List<String> split(String text) {
                words.clear();
                words.addAll(java.util.Arrays.asList(text.split(" ")));
                return new java.util.ArrayList<>(words);
            }
        }"#,
    )
    .proven();
    assert_eq!(missed(&report), [""; 0], "{text}");
    assert_holds(
        &text,
        &[
            r#"order.setCountry("NO"); assertEquals(1690, "#,
            "ASecondCall()",
            "equalsAcceptsACopyButNotAnotherType()",
        ],
    );
    assert_holds(&text, &["assertNotEquals("]);
}

#[test]
fn mocks_get_other_answers_and_are_verified_through_the_fixture() {
    let java = r#"class DunningTest {
            private final Members members = mock(Members.class);
            private final Mail mail = mock(Mail.class);
            private final Dunning dunning = new Dunning(members, mail);
            @Test void spares() {
                when(members.findDebt(7L)).thenReturn(java.util.Optional.of(10));
                assertFalse(dunning.run(7L));
            }
        }
        interface Members { java.util.Optional<Integer> findDebt(long id); }
        interface Mail { void send(Letter letter); void warn(String text); }
        class Letter {
            private final int cents;
            Letter(int cents) { this.cents = cents; }
            int getCents() { return cents; }
        }
        class Dunning {
            private final Members members;
            private final Mail mail;
            Dunning(Members members, Mail mail) { this.members = members; this.mail = mail; }
            boolean run(long id) {
                java.util.Optional<Integer> debt = members.findDebt(id);
                if (!debt.isPresent()) {
                    mail.warn("no member");
                } else if (debt.get() > 2500) {
                    mail.send(new Letter(debt.get() + 300));
                }
                return false;
            }
        }"#;
    let (text, report) = snippet(&format!("{MOCKITO}\n{java}")).proven();
    assert_eq!(missed(&report), [""; 0], "{text}");
    let parts = [
        "Optional.empty()",
        r#"verify(mail).warn("no member");"#,
        "2500",
        "verify(mail).send(captor.capture());",
    ];
    assert_holds(&text, &parts);
    assert_eq!(text.matches("mock(Members.class)").count(), 1, "{text}");
}

#[test]
fn a_method_that_deletes_hangs_or_exits_harms_nothing_and_gets_no_test() {
    let folder = tempfile::tempdir_in(env!("CARGO_MANIFEST_DIR")).unwrap();
    let file = folder.path().join("kept.txt");
    std::fs::write(&file, "kept").unwrap();
    let (text, report) = untested(&format!(
        r#"class Janitor {{
            static int deleteAll(int count) throws java.io.IOException {{
                java.nio.file.Files.delete(java.nio.file.Paths.get({file:?}));
                return count + 1;
            }}
            static int spin(int count) {{ while (count == count) {{ count++; }} return count; }}
            static int nap(int count) throws InterruptedException {{ Thread.sleep(60_000); return count + 1; }}
            static int quit(int status) {{ System.exit(status); return status + 1; }}
            static int hoard(int count) {{ return new long[Integer.MAX_VALUE - 8].length + count; }}
            static int twice(int count) {{ return count * 2; }}
        }}"#
    ));
    assert_eq!(std::fs::read_to_string(file).unwrap(), "kept");
    assert_eq!(missed(&report), ["deleteAll", "spin", "nap", "quit", "hoard"]);
    assert_holds(&text, &["Janitor.twice("]);
}

#[test]
fn a_script_that_leaves_static_state_or_reads_the_clock_is_no_test() {
    let (text, report) = untested(
        "class Tickets {
            private static int last;
            static int next(int step) { last += step; return last; }
            static long age(long born) { return System.currentTimeMillis() - born; }
            static int half(int count) { return 100 / count; }
        }",
    );
    assert_eq!(missed(&report), ["next", "age"], "{text}");
    assert!(text.contains("Tickets.half(") && !text.contains("ArithmeticException"), "{text}");
}

#[test]
fn scripts_take_the_framework_and_the_names_of_their_module_and_can_go_inside() {
    let java = r#"import static org.junit.Assert.*;
        import org.junit.Test;
        class Price {
            static int net(int cents) { return cents - 1; }
            static int gross(int cents) { return cents + 19; }
        }
        class Rebate { static int of(int cents) { return cents / 10; } }
        public class PriceTest { @Test public void testNet() { assertEquals(4, Price.net(5)); } }"#;
    let (text, report) = snippet(java).set("place", "inside").proven();
    assert_eq!(missed(&report), [""; 0], "{text}");
    assert_holds(
        &text,
        &[
            "public class PriceTest",
            "public void testGross",
            "public class RebateProzeTest",
            "import org.junit.Test;",
        ],
    );
    assert_eq!(Vec::from_iter(report.ready.iter().map(|it| it.inside)), [true, false]);
}

#[test]
fn the_jdks_interfaces_are_mocked_and_a_stub_names_its_arguments() {
    let java = r#"class StockTest { @Test void isMade() { assertNotNull(new Stock(null)); } }
        
        class Stock {
            private final java.sql.Statement statement;
            Stock(java.sql.Statement statement) { this.statement = statement; }
            int total() {
                try {
                    java.sql.ResultSet rows = statement.executeQuery("select * from stock");
                    int sum = 0;
                    while (rows.next()) {
                        sum += rows.getInt("count");
                    }
                    return sum;
                } catch (java.sql.SQLException failure) {
                    complain();
                    return 0;
                }
            }
            private void complain() { throw new IllegalStateException("The stock is out of reach"); }
        }"#;
    let (text, report) = snippet(&format!("{MOCKITO}\n{java}")).proven();
    assert_eq!(missed(&report), [""; 0], "{text}");
    let parts = [
        r#"when(statement.executeQuery("select * from stock"))"#,
        ".next()).thenReturn(true, false);",
        r#".getInt("count")).thenReturn("#,
        r#".thenThrow(new SQLException(""#,
    ];
    assert_holds(&text, &parts);
    assert!(!text.contains("any()"), "{text}");
}

#[test]
fn what_a_stub_finds_has_the_key_that_it_is_asked_for_and_an_idle_fixture_stays_behind() {
    let java = r#"class DeskTest {
            private final Mail unused = mock(Mail.class);
            @org.junit.jupiter.api.BeforeEach void setUp() { System.out.println(unused); }
            @Test void hasKeys() { assertEquals("T1", new Key("T1").text); }
        }
        class Key {
            final String text;
            public Key(String text) { this.text = text; }
            @Override public boolean equals(Object other) { return other instanceof Key && text.equals(((Key) other).text); }
            @Override public int hashCode() { return 1; }
        }
        class Ticket {
            final Key key;
            Ticket(Key key) { this.key = key; }
        }
        interface Mail { void send(String text); }
        interface Tickets { Ticket find(Key key); void remove(Ticket ticket); }
        class Desk {
            static void close(Tickets tickets, Key key) {
                Ticket ticket = tickets.find(key);
                tickets.remove(ticket);
            }
        }"#;
    let (text, _) = snippet(&format!("{MOCKITO}\n{java}")).proven();
    let parts = [
        "closeRemovesTicket()",
        "new Ticket(key);",
        "when(tickets.find(key))",
        "verify(tickets).remove(ticket);",
    ];
    assert_holds(&text, &parts);
    assert!(!text.contains("unused"), "{text}");
}

#[test]
fn a_secret_that_the_code_passes_to_a_stub_stays_out_of_the_test() {
    let java = r#"class KeysTest { @Test void adds() { assertEquals(2, 1 + 1); } }
        interface Vault { int count(String password); }
        class Keys {
            static int next(Vault vault) { return vault.count("ghp_" + "A1b2C3d4E5f6".repeat(3)) + 7; }
        }"#;
    let (text, report) = snippet(&format!("{MOCKITO}\n{java}")).proven();
    assert_eq!(missed(&report), [""; 0], "{text}");
    assert!(text.contains("vault.count(any())") && !text.contains("ghp_"), "{text}");
}

#[test]
fn a_lost_call_shows_in_a_later_refusal_and_a_text_is_one_that_tests_give_its_wrapper() {
    let (text, report) = snippet(
        r#"class BadgeTest { @Test void hasText() { assertEquals("SE01", new Badge("SE01").text); } }
        class Badge {
            final String text;
            Badge(String text) { this.text = text; }
        }
        class Denied extends RuntimeException {}
        class Gate {
            private final java.util.Map<String, Integer> floors = new java.util.HashMap<>();
            static String greet(String guest) { return "Hello " + new Badge(guest).text; }
            void admit(String name) {
                int floor = 7;
                note(name, floor);
            }
            private void note(String name, int floor) { floors.put(name, floor); }
            Integer enter(String name) {
                if (!floors.containsKey(name)) {
                    throw new Denied();
                }
                return floors.get(name);
            }
        }"#,
    )
    .proven();
    assert_eq!(missed(&report), [""; 0], "{text}");
    assert_holds(&text, &[r#"Gate.greet("SE01")"#, "gate.admit(", "assertEquals(7, gate.enter("]);
}

#[test]
fn a_handler_of_all_exceptions_is_reached_by_a_mock_that_fails_and_a_status_names_the_test() {
    let java = r#"class OtherTest { @Test void adds() { assertEquals(2, 1 + 1); } }
        interface Ledger { void book(int cents); }
        class Reply {
            final int status;
            Reply(int status) { this.status = status; }
        }
        class Till {
            static Reply pay(Ledger ledger, String cents) {
                try {
                    ledger.book(Integer.parseInt(cents.substring(cents.length() - 1), 36));
                    return new Reply(201);
                } catch (RuntimeException failure) {
                    return new Reply(500);
                }
            }
        }"#;
    let (text, _) = snippet(&format!("{MOCKITO}\n{java}")).proven();
    assert_holds(&text, &["payRespondsWith500WhenBookFails()", "doThrow("]);
    assert_holds(
        &text,
        &["Reply reply = Till.pay(", "verify(ledger).book(", "assertEquals(201, reply.status);"],
    );
}

#[test]
fn targets_may_name_a_class_that_no_test_calls() {
    let java = "class Fees { static int twice(int cents) { return cents * 2; } }";
    let (text, _) = snippet(&format!("{OTHER_TEST}\n{java}")).set("targets", "Fees").proven();
    assert_holds(&text, &["Fees.twice("]);
}

#[test]
fn a_mock_that_is_thrown_costs_only_its_script() {
    let java = format!(
        r#"{MOCKITO}
        class Relay {{
            static int pass(RuntimeException cause, int count) {{
                if (count > 0) {{
                    throw cause;
                }}
                return count - 7;
            }}
        }}
        class RelayTest {{
            @Test void throwsIt() {{
                RuntimeException cause = mock(RuntimeException.class);
                assertThrows(RuntimeException.class, () -> Relay.pass(cause, 1));
            }}
        }}"#
    );
    assert_holds(&snippet(&java).proven().0, &["Relay.pass("]);
}

#[test]
fn a_method_that_copies_many_properties_gets_one_test() {
    let (text, report) = untested(
        r#"record Order(String street, String town, int floor) {}
        class Label {
            private String street, town;
            private int floor;
            void setStreet(String street) { this.street = street; }
            void setTown(String town) { this.town = town; }
            void setFloor(int floor) { this.floor = floor; }
            String getStreet() { return street; }
            String getTown() { return town; }
            int getFloor() { return floor; }
        }
        class Labels {
            static Label toLabel(Order order) {
                Label label = new Label();
                label.setStreet(order.street());
                label.setTown(order.town());
                label.setFloor(order.floor());
                return label;
            }
        }"#,
    );
    assert_eq!(missed(&report), [""; 0], "{text}");
    assert_holds(&text, &["SetsEachProperty()", ".getStreet()", ".getTown()", ".getFloor()"]);
    assert_eq!(text.matches("Labels.toLabel(").count(), 1, "{text}");
}

#[test]
fn an_exception_that_is_handed_in_may_come_out_again() {
    let (text, report) = untested(
        r#"class Fallback {
            static Object recover(Throwable cause) throws Throwable { pass(cause); return null; }
            private static void pass(Throwable cause) throws Throwable { throw cause; }
        }"#,
    );
    assert_eq!(missed(&report), [""; 0], "{text}");
    assert_holds(&text, &["recoverRethrowsTheGivenException()", "assertThrows("]);
}

#[test]
fn a_mock_answers_with_the_type_that_a_token_asks_for() {
    let java = r#"abstract class TypeReference<T> {}
        record Item(int cents) {}
        class Reply<T> {
            private T body;
            static <T> Reply<T> ok(T body) { Reply<T> reply = new Reply<>(); reply.body = body; return reply; }
            T getBody() { return body; }
        }
        interface ShopClient { <T> Reply<T> fetch(TypeReference<T> type); }
        class Prices {
            static int doubled(ShopClient client) {
                return 2 * client.fetch(new TypeReference<java.util.List<Item>>() {}).getBody().get(0).cents();
            }
        }"#;
    let (text, report) = snippet(&format!("{MOCKITO}\n{OTHER_TEST}\n{java}")).proven();
    assert_eq!(missed(&report), [""; 0], "{text}");
    assert_holds(&text, &["Reply.ok(", "new Item("]);
}
