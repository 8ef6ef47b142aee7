//! Rows that would do harm, and secrets.

use proze_tests::{Project, Run};
use serde_json::json;
use std::fs;
use xtask::shell;

#[test]
fn a_row_costs_only_its_trial_and_nothing_private_is_written() {
    let project = Project::copy("hazards");
    let elsewhere = project.dir.with_file_name("precious.txt");
    fs::write(&elsewhere, "precious").unwrap();
    let (from_environment, from_field) = ("s3cret-of-the-test", "s3cret-of-the-field");
    let mut rows = vec![
        json!({"target": "acme.Tools#discard(java.lang.String)", "row": [elsewhere]}),
        json!({"target": "acme.Tools#discard(java.lang.String)", "row": ["pom.xml"]}),
        json!({"target": "acme.Tools#logIn(java.lang.String,java.lang.String)", "row": ["someone", from_field]}),
    ];
    let orders = ["hoard", "spin", "exit", "stay", "roll over"];
    rows.extend(orders.map(|order| json!({"target": "acme.Tools#obey(java.lang.String)", "row": [order]})));
    project.write("rows.jsonl", &rows.iter().map(|row| format!("{row}\n")).collect::<String>());
    project.write("pom.xml", "kept");
    project.compile();
    let settings = ["--captures=rows.jsonl", "--keep=all"];
    Run::of(project.with_layout("generate").args(settings).env("TEST_LOGIN", from_environment))
        .succeeds()
        .never_says("s3cret");

    let report = project.report();
    assert_eq!(fs::read_to_string(elsewhere).unwrap(), "precious");
    assert_eq!(project.read("pom.xml"), "kept");
    assert_eq!(report.json["trials"]["blocked"], 2);
    let obeys = report.puts("ToolsTest#obeys")[0];
    assert_eq!((&obeys["rows"], &obeys["passed"]), (&json!(6), &json!(2)));
    let ready = &report.ready()["ready/acme/ToolsProzeTest.java"];
    assert!(ready.contains("\"stay\"") && !ready.contains("precious"));

    // The cache holds text as UTF-16 units.
    let as_units = "s3cret".bytes().map(|unit| unit.to_string()).collect::<Vec<_>>().join(",");
    for file in shell::sources(&report.folder).unwrap() {
        let text = String::from_utf8_lossy(&fs::read(&file).unwrap()).into_owned();
        assert!(!text.contains("s3cret") && !text.contains(&as_units), "{}", file.display());
    }
}
