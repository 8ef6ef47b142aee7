//! proze runs the tests that a build runs, as it runs them, and its ready tests run there too.

use proze_tests::{Gradle, Project, Report};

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

#[test]
fn gradle_chooses_the_tests_and_their_locale() {
    let gradle = &Gradle::new(9);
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

#[test]
fn jacocos_offline_instrumentation_is_left_as_a_later_build_needs_it() {
    let project = Project::copy("cart");
    let jacoco = "<dependency><groupId>org.jacoco</groupId><artifactId>org.jacoco.agent</artifactId>\
        <version>0.8.12</version><classifier>runtime</classifier><scope>test</scope></dependency></dependencies>\
        <build><plugins><plugin><groupId>org.jacoco</groupId><artifactId>jacoco-maven-plugin</artifactId>\
        <version>0.8.12</version><executions><execution><goals><goal>instrument</goal>\
        <goal>restore-instrumented-classes</goal></goals></execution></executions></plugin></plugins></build>";
    project.edit("pom.xml", "</dependencies>", jacoco);
    let is_instrumented = || {
        String::from_utf8_lossy(&std::fs::read(project.dir.join("target/classes/acme/Cart.class")).unwrap())
            .contains("$jacoco")
    };
    project.proze(&["targets"]).succeeds();
    assert!(!is_instrumented());
    // As after `mvn test`. JaCoCo would refuse to instrument the class again.
    project.maven(&["process-classes"]).succeeds();
    assert!(is_instrumented());
    project.maven(&["proze:generate", "-Dproze.keep=ready"]).succeeds();
    assert!(!is_instrumented());
    // A build that fails in its tests ends before it restores the classes, too.
    project.edit("target/proze/ready/acme/CartProzeTest.java", "assertFalse(cart", "assertFalse(!cart");
    project
        .maven(&["proze:apply", "-Dproze.check"])
        .succeeds()
        .says("Took back addsItem")
        .says("passes, with 1 file");
}
