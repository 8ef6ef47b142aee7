//! The faults that a suite misses, and the proof that a ready test catches one.

use proze_tests::{Project, Report, Run};
use serde_json::{Value, json};
use std::io::{BufRead, BufReader};
use std::process::Stdio;
use std::time::Duration;
use std::{fs, thread};
use xtask::shell;

const ROWS: &str = "--captures=rows.jsonl";

fn faults() -> Project {
    let project = Project::copy("faults").proving();
    project.write("precious.txt", "kept");
    project.write("rows.jsonl", &json!({"target": "acme.Postage#isLetter(int)", "row": [5]}).to_string());
    project.compile();
    project
}

fn run(project: &Project, goal: &str, settings: &[&str]) -> Run {
    Run::of(project.with_layout(goal).arg(ROWS).args(settings))
}

fn methods<'a>(report: &'a Report, list: &str) -> Vec<&'a str> {
    report.list(list).iter().map(|mutant| mutant["method"].as_str().unwrap()).collect()
}

fn results(report: &Report) -> [&Value; 5] {
    ["mutants", "survivors", "untried", "puts", "ready"].map(|name| &report.json[name])
}

#[test]
fn a_catch_is_proven_no_mutant_does_harm_and_shards_or_a_kill_change_nothing() {
    let project = faults();
    let move_output = |to: &str| fs::rename(project.dir.join("target/proze"), project.dir.join(to)).unwrap();
    let gain =
        "The suite misses 5 of 12 small faults put into the code, and the ready tests catch 1 of those";
    run(&project, "generate", &[]).succeeds().says(gain);
    assert!(project.read("target/proze/summary.md").contains(gain));
    move_output("whole");
    let whole = project.report_in("whole");

    assert_eq!(project.read("precious.txt"), "kept");
    assert_eq!(methods(&whole, "untried"), ["delete"]);
    assert_eq!(
        methods(&whole, "survivors"),
        ["note", "exit", "sleep", "neverCalled"],
        "`note` follows `spoil`"
    );
    let best = &whole.list("ready")[0]["tests"][0];
    let catch = ["class", "line", "before", "after"].map(|field| &best["catches"][0][field]);
    assert_eq!(json!(catch), json!(["acme.Postage", 5, "return grams <= 20;", "return grams < 20;"]));
    let text = &whole.ready()["ready/acme/PostageProzeTest.java"];
    assert!(
        text.contains("// Catches <= turned into < in Postage.isLetter.") && text.contains("\"20, true\"")
    );

    for number in 1..=2 {
        run(&project, "generate", &[&format!("--shard={number}/2")]).succeeds();
        move_output(&format!("shard{number}"));
    }
    run(&project, "merge", &["--shards=shard1,shard2"]).succeeds().says(": 0 mutants run");
    let merged = project.report();
    assert_eq!((results(&merged), merged.ready()), (results(&whole), whole.ready()));
    move_output("merged");

    kill_after_the_first_class(&project);
    run(&project, "generate", &[]).succeeds().says("7 mutants run, 3 from the cache");
    let resumed = project.report();
    assert_eq!((results(&resumed), resumed.ready()), (results(&whole), whole.ready()));
}

/// The second class takes seconds, since one of its mutants sleeps.
fn kill_after_the_first_class(project: &Project) {
    let mut command = project.with_layout("generate");
    let mut child = command.args([ROWS, "--workers=1"]).stdout(Stdio::piped()).spawn().unwrap();
    let mut lines = BufReader::new(child.stdout.take().unwrap()).lines();
    assert!(lines.any(|line| line.unwrap().starts_with("Mutate")));
    let has_fates = || {
        let entries = shell::sources(&project.dir.join("target/proze/cache")).unwrap_or_default();
        entries.iter().flat_map(fs::read).any(|bytes| String::from_utf8_lossy(&bytes).contains("Detected"))
    };
    assert!((0..1200).any(|_| has_fates() || (thread::sleep(Duration::from_millis(50)), false).1));
    child.kill().unwrap();
    child.wait().unwrap();
}

#[test]
fn the_budget_says_what_it_left_and_a_larger_one_tries_that() {
    let project = Project::copy("faults").proving();
    let twelve_sums = "int unused = n".to_owned() + &" + n".repeat(12);
    project.write(
        "src/main/java/acme/Meter.java",
        &format!(
            "package acme;\npublic class Meter {{ static int read(int n) {{ {twelve_sums}; return n; }} }}"
        ),
    );
    project.write(
        "src/test/java/acme/MeterTest.java",
        "package acme;
        public class MeterTest {
          @org.junit.jupiter.api.Test public void waitsOften() throws Exception {
            for (int i = 0; i < 70; i++) Thread.sleep(1);
            org.junit.jupiter.api.Assertions.assertEquals(3, Meter.read(3));
          }
        }",
    );
    project.write("rows.jsonl", &json!({"target": "acme.Meter#read(int)", "row": [5]}).to_string());
    project.compile();
    let with = |settings: &[&str]| run(&project, "generate", &[&["--tests=MeterTest"], settings].concat());

    with(&["--work=1"]).succeeds().says("The budget left 1 slow test(s) untried, 4 mutant(s) untried: raise");
    assert!(project.report().skip_reason("acme.MeterTest#waitsOften").unwrap().contains("'work'"));

    with(&[]).succeeds().never_says("The budget left").never_says("the last results stand");
    assert!(!project.report().puts("MeterTest#waitsOften").is_empty());
    with(&[]).succeeds().says("the last results stand");
    with(&["--record=false"]).succeeds().never_says("the last results stand");
}

fn pit_report(line: usize, status: &str) -> String {
    format!(
        "<mutations><mutation detected='true' status='{status}'><mutatedClass>acme.Postage</mutatedClass>\
         <mutatedMethod>isLetter</mutatedMethod><methodDescription>(I)Z</methodDescription>\
         <lineNumber>{line}</lineNumber>\
         <mutator>org.pitest.mutationtest.engine.gregor.mutators.ConditionalsBoundaryMutator</mutator>\
         <indexes><index>5</index></indexes></mutation></mutations>"
    )
}

#[test]
fn the_users_own_pit_report_is_believed_if_it_matches_the_classes() {
    let project = faults();
    let given = |text: &str| {
        project.write("mutations.xml", text);
        run(&project, "generate", &["--mutations=mutations.xml", "--tests=PostageTest"])
    };
    given("<html>").exits_with(2).says("is not PIT's XML report");
    given(&pit_report(9, "KILLED"))
        .exits_with(2)
        .says("does not match the compiled classes")
        .says("Run PIT again");
    given(&pit_report(5, "KILLED")).succeeds().says("2 mutants run").says("catch 0 of those");
}

#[test]
fn without_mutants_tests_are_ranked_by_branches_and_the_reason_is_given() {
    let project = Project::copy("cart").proving();
    let runner = project.dir.join("runner.jar");
    let mut without_pit = zip::ZipWriter::new(fs::File::create(&runner).unwrap());
    let mut whole = zip::ZipArchive::new(fs::File::open(xtask::java::built_jar("runner")).unwrap()).unwrap();
    for position in 0..whole.len() {
        let entry = whole.by_index_raw(position).unwrap();
        if !entry.name().contains("/pitest-") {
            without_pit.raw_copy_file(entry).unwrap();
        }
    }
    without_pit.finish().unwrap();
    project.generate(&["--debug=true", "--tests=NoSuchTest"]);
    let mut request: Value = serde_json::from_str(&project.read("target/proze/work/request.json")).unwrap();
    (request["tools"]["runnerJar"], request["settings"]) = (json!(runner), json!({}));
    project.write("request.json", &request.to_string());

    project
        .proze(&["generate", "--request=request.json"])
        .succeeds()
        .says("ranked by branches, since its mutants");
    let report = project.report();
    assert!(
        report.json["mutants"].is_null() && report.json["unproven"].is_string() && !report.ready().is_empty()
    );
}

#[test]
fn tests_count_for_a_siblings_code_and_only_what_people_wrote_there_has_mutants() {
    let project = Project::copy("made").proving();
    project
        .maven(&["proze:generate", "-Dproze.calls=false"])
        .succeeds()
        .says("The suite misses 4 of 9 small faults")
        .says("2 untried fault(s) lie in code that only tests");
    let [core, checks] = ["core", "checks"].map(|it| project.report_in(&format!("{it}/target/proze")));
    assert_eq!(
        (&core.json["mutants"]["total"], methods(&core, "survivors")),
        (&json!(7), vec!["weeks", "weeks"])
    );
    let tests = checks.list("ready").iter().flat_map(|file| file["tests"].as_array().unwrap());
    let catches = tests.flat_map(|test| test["catches"].as_array().unwrap());
    let caught = Vec::from_iter(catches.map(|it| it["method"].as_str().unwrap()));
    let missed = [caught.clone(), methods(&checks, "survivors")].concat();
    assert!(
        caught.contains(&"cents") && missed.contains(&"$default$tare"),
        "Lombok moves a default: {missed:?}"
    );

    project.write(
        "core/src/integrationTest/java/acme/WeeksTest.java",
        "package acme; class WeeksTest { @Test void counts() { assertEquals(2, Parcel.weeks(14)); } }",
    );
    project.maven(&["proze:generate"]).succeeds().says("4 untried fault(s) lie in code that only tests");
}
