//! The project's tests pass only under the build's settings, and some must be left out.

use proze_tests::{Project, Report};
use serde_json::{Value, json};

fn ran_as_the_build_would(report: &Report) {
    let puts = report.puts("SettingsCheck#allowsFew");
    assert_eq!(report.verdicts("SettingsCheck#allowsFew"), ["falsifiably-coupled"]);
    assert_eq!(puts[0]["rows"], 3, "no row from a test that is left out");
    let request = std::fs::read(report.folder.join("work/request.json")).unwrap();
    let request: Value = serde_json::from_slice(&request).unwrap();
    let settings = json!({"debug": "true", "keep": "all", "rows": "9", "targets": "Limits,!Other"});
    assert_eq!(request["settings"], settings);
}

#[test]
fn surefires_reach_the_workers() {
    let project = Project::copy("test-settings");
    project.maven(&["proze:generate", "-Dproze.debug", "-Dtyped=here"]).succeeds();
    ran_as_the_build_would(&project.report());

    project.proze(&["generate", "--request=target/proze/work/request.json", "--rows=2"]).succeeds();
    assert_eq!(project.report().puts("SettingsCheck#allowsFew")[0]["rows"], 2);
}

#[test]
fn a_gradle_test_tasks_reach_the_workers() {
    let project = Project::copy("test-settings");
    project.gradle(&["prozeGenerate", "-Pproze.debug", "--configuration-cache"]).succeeds();
    ran_as_the_build_would(&project.report_in("build/proze"));
}
