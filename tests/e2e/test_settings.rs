//! The project's tests pass only under the build's settings, and some must be left out.

use proze_tests::{Gradle, Project, Report, on_each_gradle};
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
    let project = Project::copy("test-settings").proving();
    project.maven(&["proze:generate", "-Dproze.debug", "-Dtyped=here"]).succeeds();
    ran_as_the_build_would(&project.report());

    project.proze(&["generate", "--request=target/proze/work/request.json", "--rows=2"]).succeeds();
    assert_eq!(project.report().puts("SettingsCheck#allowsFew")[0]["rows"], 2);
}

on_each_gradle!(a_gradle_test_tasks_reach_the_workers);
fn a_gradle_test_tasks_reach_the_workers(gradle: &Gradle) {
    let project = Project::copy("test-settings").proving();
    gradle.run(&project, &["prozeGenerate", "-Pproze.debug", "--configuration-cache"]).succeeds();
    ran_as_the_build_would(&project.report_in("build/proze"));
}

#[test]
fn a_testng_suite_file_chooses_the_tests_and_apply_points_to_it() {
    let project = Project::copy("cart");
    project.edit(
        "pom.xml",
        "<groupId>org.junit.jupiter</groupId><artifactId>junit-jupiter</artifactId>",
        "<groupId>org.testng</groupId><artifactId>testng</artifactId><version>7.5.1</version>",
    );
    let test = "src/test/java/acme/CartTest.java";
    project.edit(test, "org.junit.jupiter.api.Assertions", "org.testng.Assert");
    project.edit(test, "org.junit.jupiter.api.Test", "org.testng.annotations.Test");
    project.edit(test, "class CartTest", "public class CartTest");
    project.edit(test, "    void ", "    public void ");
    project.write(
        "suite.xml",
        r#"<suite name="s"><test name="t"><classes><class name="acme.CartTest">
           <methods><exclude name="addsItem"/></methods></class></classes></test></suite>"#,
    );
    let run = project.maven(&["-Dsurefire.suiteXmlFiles=suite.xml", "proze:generate", "proze:apply"]);
    run.succeeds().says("suite.xml lists. Add the new classes to it");
    let report = project.report();
    assert_eq!(report.verdicts("#countsItems"), ["strongly-coupled"]);
    assert_eq!(report.skip_reason("#addsItem"), Some("the build's test settings do not run it"));
}
