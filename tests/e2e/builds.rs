//! proze runs the tests that a build runs, as it runs them, and its ready tests run there too.

use proze_tests::{Gradle, Project, Report, on_each_gradle};

fn ran_as_the_build_does(project: &Project, report: &Report) {
    assert!(!project.has("HARMED"));
    assert_eq!(report.verdicts("WordsSpec#isShort"), ["falsifiably-coupled"]);
    assert_eq!(report.puts("WordsSpec#isShort")[0]["rows"], 3, "its own and those of the nested class");
    for left_out in ["#harms", "#isTagged"] {
        assert_eq!(report.skip_reason(left_out), Some("the build's test settings do not run it"));
    }
}

#[test]
fn surefire_chooses_the_tests_and_sets_its_properties_late() {
    let project = Project::copy("choosy");
    project.maven(&["proze:targets", "proze:generate", "proze:apply"]).succeeds();
    ran_as_the_build_does(&project, &project.report());
    let run = project.maven(&["proze:prepare-agent", "test", "proze:generate"]).succeeds();
    run.says("Running acme.WordsProzeSpec").says("using what the build's own test run recorded");
    ran_as_the_build_does(&project, &project.report());
}

on_each_gradle!(gradle_chooses_the_tests_and_their_locale);
fn gradle_chooses_the_tests_and_their_locale(gradle: &Gradle) {
    let project = Project::copy("choosy");
    gradle.run(&project, &["prozeGenerate", "prozeApply", "--configuration-cache"]).succeeds();
    gradle.run(&project, &["test"]).succeeds();
    ran_as_the_build_does(&project, &project.report_in("build/proze"));
    assert!(project.has("build/test-results/test/TEST-acme.WordsProzeSpec.xml"));
}

#[test]
fn a_runner_with_its_own_class_loader_gets_rows_and_verdicts() {
    let project = Project::copy("own-loader");
    project.maven(&["proze:generate"]).succeeds();
    let report = project.report();
    assert_eq!(report.verdicts("CupTest#sellsSmall"), ["falsifiably-coupled"]);
    assert!(report.ready()["ready/acme/CupProzeTest.java"].contains("(Cup.Size.MEDIUM);\n    }\n}"));
}
