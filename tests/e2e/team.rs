//! A team's days after the first: the gate, `.prozeignore`, applied tests, and tests by hand.

use proze_tests::{Gradle, Project, Run};
use serde_json::Value;

const TILL: &str = "package acme;

import java.time.LocalDate;

public class Till {
    private static final int MOST = 99;

    public static int cents(int grams) {
        return grams > 2350 ? 990 : 490;
    }

    public static int larger(int a, int b) {
        return a > b ? a : b;
    }

    public static String stamp(int quantity) {
        return (quantity > MOST ? \"late \" : \"soon \") + LocalDate.now();
    }
}
";
const TILL_TEST: &str = "package acme;

import static org.junit.jupiter.api.Assertions.*;

import org.junit.jupiter.api.Test;

class TillTest {
    @Test
    void charges() {
        assertEquals(490, Till.cents(10));
        if (Till.larger(1, 2) == 1) {
            assertEquals(0, Till.cents(0));
        }
        assertEquals(2, Till.larger(1, 2));
        assertEquals('s', Till.stamp(Integer.parseInt(\"1\")).charAt(0));
    }

    @Test
    void stamps() {
        for (int quantity : new int[] {1, 2, 5}) {
            assertEquals(15, Till.stamp(quantity).length());
        }
    }
}
";
const BY_HAND: &str = "    @Test
    void stampsTheLimit() {
        assertAll(() -> assertTrue(Till.stamp(99).startsWith(\"soon\")));
    }

    @Test
    void charges";

fn text(value: &Value) -> &str {
    value.as_str().unwrap()
}

#[test]
fn the_gate_fails_until_each_fault_is_tested_or_ignored_and_nothing_is_done_twice() {
    let project = Project::copy("cart").proving();
    let gate = || Run::of(project.with_layout("generate").arg("--failOnSurvivors"));
    let ready = || {
        let report = project.report();
        Vec::from_iter(report.list("ready").iter().flat_map(|file| file["tests"].as_array().unwrap().clone()))
    };
    project.write("src/main/java/acme/Till.java", TILL);
    project.write("src/test/java/acme/TillTest.java", TILL_TEST);
    project.write(
        ".prozeignore",
        "\u{feff}# Old\r\nacme.Cart # for now\r\nacme.Gone#away\r\nacme.Till cents\r\n",
    );
    project.compile();
    gate().exits_with(2).says(".prozeignore, line 4: 'acme.Till cents' names no class");
    project.edit(".prozeignore", "acme.Till cents\r\n", "");
    gate().exits_with(4).says("the tests miss 3 fault(s)").says("line 3: acme.Gone#away matches nothing");

    let (report, first) = (project.report(), ready());
    let [larger, stamp] = report.list("survivors") else { panic!("{:?}", report.list("survivors")) };
    assert_eq!(
        (text(&larger["id"]), &larger["probablyEquivalent"]),
        ("acme.Till#larger(int,int):boundary:a>b", &true.into())
    );
    let hint = text(&stamp["hint"]);
    for part in [
        "Needs `quantity` = `MOST` (99); tests pass 1, 2 and 5.",
        "`TillTest#stamps`",
        "changes with the clock",
    ] {
        assert!(hint.contains(part), "{hint}");
    }
    assert_eq!(report.list("unrunAssertions")[0]["code"], "assertEquals(0, Till.cents(0));");
    let (summary, refused) = (project.read("target/proze/summary.md"), text(&first[0]["id"]));
    assert!(
        [refused, text(&stamp["id"]), "tests pass 1, 2 and 5"].iter().all(|it| summary.contains(it)),
        "{summary}"
    );
    assert!(project.read("target/proze/report.sarif").contains("tests pass 1, 2 and 5"));

    project.edit("src/test/java/acme/TillTest.java", "    @Test\n    void charges", BY_HAND);
    project.compile();
    gate().exits_with(4).says("miss 2 fault(s)").says(": 1 mutants run").never_says("Search");
    assert_eq!(ready(), first);

    let lines =
        format!("{}\n{}\n", text(&larger["id"]), refused.replace(text(&first[0]["method"]), "renamed"));
    project.write(".prozeignore", &format!("acme.Cart\n{lines}"));
    Run::of(&mut project.with_layout("apply")).succeeds().says("No ready test to apply");
    gate().succeeds().never_says("matches nothing");
    assert!(ready().is_empty() && project.report().list("ignored").len() == 2);

    project.write(".prozeignore", &format!("acme.Cart\n{}", text(&larger["id"])));
    gate().exits_with(4);
    Run::of(&mut project.with_layout("apply")).succeeds().says("Wrote");
    std::fs::remove_dir_all(report.folder).unwrap();
    project.edit("src/main/java/acme/Till.java", "    private", "    // Lines move.\n\n    private");
    project.compile();
    gate().succeeds().says("The suite misses none of").says("No test to add");
}

#[test]
fn gradle_sees_the_ignore_list_fails_after_its_reports_and_renews() {
    let (gradle, project) = (Gradle::new(9), Project::copy("cart").proving());
    let (gate, applied) =
        (["prozeGenerate", "-Pproze.failOnSurvivors"], "src/test/java/acme/CartProzeTest.java");
    project.write(".prozeignore", "acme.Cart");
    gradle.run(&project, &gate).succeeds();
    project.write(".prozeignore", "acme.Cart#size");
    project.edit("src/main/java/acme/Cart.java", "count > 0", "count > 0 && count < 77");
    gradle.run(&project, &gate).exits_with(1).says("failOnSurvivors is set");
    gradle.run(&project, &["prozeApply"]).succeeds();
    let before = project.read(applied);
    project.edit("src/main/java/acme/Cart.java", "count < 77", "count < 78");
    gradle.run(&project, &["prozeRefresh"]).succeeds().says("Renewed 1 value(s)");
    assert_eq!(project.read(applied), before.replace("77, 0", "77, 77"));
}
