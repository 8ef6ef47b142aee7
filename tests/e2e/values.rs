//! Arrays, collections, value types and records, from a row to a test that passes in the build.

use proze_tests::{Project, Run};
use std::process::Command;

const GENERATE: [&str; 4] = ["proze:generate", "-Dproze.keep=ready", "proze:apply", "test"];

/// All ready tests as one line.
fn written(project: &Project) -> String {
    let report = project.report();
    report.ready().values().flat_map(|text| text.split_whitespace()).collect::<Vec<_>>().join(" ")
}

#[test]
fn own_rows_are_written_for_java_8_in_each_framework() {
    let project = Project::copy("values");
    project.maven(&[&GENERATE[..], &["-Dproze.captures=rows.json"]].concat()).succeeds();
    assert_eq!(project.report().json["captures"]["fieldRows"], 22, "with the three for a Reader");
    let written = written(&project);
    for value in [
        r#"orderedMap("jam", -1, "milk", 2)"#,
        r#"new LinkedHashSet<>(Arrays.asList("a", "b", "c"))"#,
        "Collections.singletonList(9007199254740993L)",
        "Arrays.asList(new int[] {3}, new int[] {}, new int[] {4, 5})",
        "new byte[] {0x00, (byte) 0xff, (byte) 0x80}",
        r#""crème".getBytes(StandardCharsets.UTF_8)"#,
        r#"new String[] {"jam"}"#,
        r#"Optional.of(UUID.fromString("123e4567-e89b-12d3-a456-426614174000"))"#,
        r#"new BigDecimal("-12.500")"#,
        "Lines lines = new Lines(new StringReader(text));",
    ] {
        assert!(written.contains(value), "{value} is not in {written}");
    }
}

#[test]
fn records_from_the_agent_are_written_for_java_17() {
    let project = Project::copy("modern");
    project.write(
        "src/main/java/acme/Order.java",
        r#"package acme;
import java.util.*;
public record Order(String table, List<Money> prices, Map<String, String> notes) {
    public static int count(Order order, byte[] stamp) { return order.prices().size() * stamp.length; }
    public static void main(String[] arguments) {
        count(new Order("bar", List.of(new Money(7), new Money(-2)), Map.of("milk", "oat")), new byte[] {0, -1});
        count(new Order("bar", List.of(), Map.of()), new byte[0]);
        count(new Order("bar", List.of(), Map.of("password", "hunter2")), new byte[0]);
    }
}"#,
    );
    project.write(
        "src/test/java/acme/OrderTest.java",
        r#"package acme;
import static org.junit.jupiter.api.Assertions.assertTrue;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
class OrderTest {
    @Test
    void counts() {
        assertTrue(Order.count(new Order("one", List.of(new Money(1)), Map.of()), new byte[] {1}) > 0);
    }
}"#,
    );
    project.maven(&["proze:targets"]).succeeds();
    let mut java = Command::new("java");
    java.arg("-javaagent:target/proze/proze-agent.jar=targets=target/proze/targets.json,out=captures");
    Run::of(project.here(java.args(["-cp", "target/classes", "acme.Order"])))
        .succeeds()
        .never_says("[proze]");

    project.maven(&[&GENERATE[..], &["-Dproze.captures=captures"]].concat()).succeeds();
    assert_eq!(
        project.report().json["captures"]["dropped"]["secret-name"],
        2,
        "for the constructor, and for count"
    );
    let written = written(&project);
    for value in [
        r#"new Order("bar", List.of(new Money(7L), new Money(-2L)), Map.of("milk", "oat"))"#,
        r#"HexFormat.of().parseHex("00ff")"#,
    ] {
        assert!(written.contains(value), "{value} is not in {written}");
    }
}
