//! Tests as people write them, in all four frameworks and in one build that mixes them.

use proze_tests::Project;
use xtask::{shell, surefire};

const ADDS_NOTHING: [&str; 2] = ["no row changes what", "make the same check"];

#[test]
fn each_is_read_written_and_passes_in_the_build() {
    let project = Project::copy("styles").proving();
    project
        .maven(&["proze:generate", "-Dproze.captures=rows.jsonl", "-Dproze.keep=all", "-Dproze.derive=false"])
        .succeeds();
    let report = project.report();
    project.meets_its_comments(&report);
    let undelivered = |test: &str| {
        let skips =
            report.list("skipped").iter().filter(|skip| skip["what"].as_str().unwrap().contains(test));
        skips
            .map(|skip| skip["reason"].as_str().unwrap())
            .filter(|reason| {
                reason.starts_with("no ready test") && !ADDS_NOTHING.iter().any(|it| reason.contains(it))
            })
            .collect::<Vec<_>>()
    };
    assert_eq!(undelivered(""), ["no ready test: it still needs the parameters that its own table fills"; 2]);
    assert_eq!(undelivered("JupiterTest#needsItsTable").len(), 1);
    for (file, text) in report.ready() {
        let name = file.rsplit('/').next().unwrap().trim_end_matches(".java");
        let text =
            text.lines().map(|line| line.split(" // PUT").next().unwrap()).collect::<Vec<_>>().join("\n");
        insta::assert_snapshot!(name, text);
    }

    project
        .maven(&["proze:apply", "test"])
        .succeeds()
        .says("Running acme.OldProzeTest")
        .says("NextGenerationProzeTest");

    shell::copy_sources(&report.folder.join("puts"), &project.dir.join("src/test/java")).unwrap();
    shell::empty_folder(&project.dir.join("target/surefire-reports")).unwrap();
    project
        .maven(&["test", "-Dtest=*PutsProzeTest", "-Dmaven.test.failure.ignore", "-DtrimStackTrace"])
        .succeeds();
    let agreement = surefire::compare(&report.json, &project.dir.join("target/surefire-reports")).unwrap();
    assert_eq!(agreement.differences, [""; 0]);
    let plain = report.list("puts").iter().filter(|put| put["linked"] == false).count();
    assert_eq!(agreement.puts, plain - 2, "all but those that need their own table");
}
