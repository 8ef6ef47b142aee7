use proze_tests::{Project, Run};
use serde_json::{Value, json};
use xtask::shell;

/// Ordinary rows, and last the one that tells.
fn field_rows() -> String {
    let words = ["one", "two", "three", "four", "five", "six"].map(Value::from);
    let numbers = [1, 2, 30, 40, 500, 600].map(Value::from);
    let targets = [
        ("setTitle(java.lang.String)", &words, json!("Keeper of the Great Seal")),
        ("setMotto(java.lang.String)", &words, json!("Déjà vu")),
        ("setPoints(long)", &numbers, json!(3_000_000_000_u64)),
        ("initial(java.lang.String)", &words, json!("")),
        ("digits(int)", &numbers, json!(i32::MAX)),
        ("age(int)", &numbers, json!(-1)),
        ("tidy(java.lang.String)", &words, json!(" padded ")),
    ];
    let lines = targets.iter().flat_map(|(target, ordinary, telling)| {
        ordinary
            .iter()
            .chain([telling])
            .map(move |value| json!({"target": format!("acme.Profile#{target}"), "row": [value]}))
    });
    lines.map(|line| format!("{line}\n")).collect()
}

#[test]
fn five_planted_bugs_give_one_finding_each_and_each_reproducer_fails() {
    let project = Project::copy("planted-bugs");
    project.write("rows.jsonl", &field_rows());
    project.compile();
    let settings = ["--captures=rows.jsonl", "--failOnFindings=true"];
    Run::of(project.with_layout("generate").args(settings)).exits_with(3).says("5 finding(s)");
    let report = project.report();
    let found: Vec<Value> =
        report.list("findings").iter().map(|it| json!([it["kind"], it["rows"], it["origins"]])).collect();
    let expected = [
        json!(["hang", [[i32::MAX]], ["field"]]),
        json!(["crash", [[""]], ["field"]]),
        json!(["broken-property", [["Déjà vu"]], ["field"]]),
        json!(["broken-property", [[3_000_000_000_u64]], ["field"]]),
        json!(["broken-property", [["Keeper of the Great Seal"]], ["field"]]),
    ];
    assert_eq!(found, expected);
    assert!(report.ready().values().all(|test| !test.contains("Keeper") && !test.contains("Finding")));

    shell::copy_sources(&report.folder.join("findings"), &project.dir.join("src/test/java")).unwrap();
    project.write("pom.xml", &Project::copy("cart").read("pom.xml"));
    let run = project.maven(&["test", "-Dtest=*Finding*"]).exits_with(1);
    run.says("Tests run: 5, Failures: 4, Errors: 1").says("timed out").says("StringIndexOutOfBounds");

    let refusal =
        r#"char initial(String name) { if (name.isEmpty()) throw new IllegalArgumentException("no name");"#;
    project.edit("src/main/java/acme/Profile.java", "char initial(String name) {", refusal);
    project
        .maven(&["test", "-Dtest=*Finding*"])
        .exits_with(1)
        .never_says("IllegalArgument")
        .never_says("StringIndex");
}
