use proze_tests::{Project, tools};

#[test]
fn a_reactor_shares_rows_and_its_ready_tests_pass() {
    let project = Project::copy("reactor");
    let run = project.maven_at(&tools::maven_3_9(), &["-T2", "proze:generate", "proze:apply"]).succeeds();
    run.says("it has no tests").never_says("[WARNING]");
    let core = project.report_in("core/target/proze");
    assert!(core.ready().values().any(|test| test.contains("\"ZZ-42\"")), "a row from app's tests");
    let app = project.report_in("app/target/proze");
    assert_eq!(app.verdicts("OrderTest#refusesLowerCase"), ["falsifiably-coupled"], "a sibling's target");
    project.maven(&["test"]).succeeds().says("Running acme.core.CodesProzeTest");
}

#[test]
fn only_chosen_modules_run_and_nothing_compiles_twice() {
    let project = Project::copy("reactor");
    project.maven(&["-pl", "app", "-am", "test-compile", "proze:targets"]).succeeds().never_says(">>>");
    assert!(project.read("target/proze/targets.json").contains("isValid"));
    assert!(project.has("target/proze/proze-agent.jar"));

    project.maven(&["-pl", "core", "proze:generate"]).succeeds();
    assert!(project.has("core/target/proze/report.json"));
    assert!(!project.has("app/target/proze/report.json"));
}

#[test]
fn a_module_with_a_framework_and_no_test_gets_its_first() {
    let project = Project::copy("reactor").proving();
    let fees = "package acme.api;\npublic class Fees { public int cents(int grams) { return grams + 490; } }";
    project.write("api/src/main/java/acme/api/Fees.java", fees);
    project.maven(&["-pl", "api", "proze:generate", "proze:apply"]).succeeds().never_says("[WARNING]");
    project.maven(&["-pl", "api", "test"]).succeeds().says("Running acme.api.FeesProzeTest");
}

#[test]
fn prepare_agent_captures_during_the_builds_own_tests() {
    let project = Project::copy("cart");
    project.maven(&["proze:prepare-agent", "test"]).succeeds().never_says("[WARNING]");
    project.proze(&["inspect", "target/proze/test-captures"]).succeeds().says("acme.Cart#add").says("tea");
}

#[test]
fn prepare_agent_warns_of_an_arg_line_that_leaves_it_out() {
    let project = Project::copy("test-settings");
    project.maven(&["proze:prepare-agent"]).succeeds().says("Start its <argLine> with @{argLine}");
}

#[test]
fn a_skipped_prepare_agent_still_defines_its_property() {
    let project = Project::copy("cart");
    let surefire = "<build><plugins><plugin><artifactId>maven-surefire-plugin</artifactId>\
                    <configuration><argLine>@{argLine} -Xmx200m</argLine></configuration>\
                    </plugin></plugins></build></project>";
    project.edit("pom.xml", "</project>", surefire);
    project.maven(&["proze:prepare-agent", "test", "-Dproze.skip"]).succeeds().says("Tests run: 3");
    assert!(!project.has("target/proze"));
}

#[test]
fn an_error_of_the_engine_fails_the_build_with_its_text_intact() {
    let project = Project::copy("cart");
    project.maven(&["proze:apply", "-Dproze.from=🥐 x"]).exits_with(1).says("'from' cannot be '🥐 x'");
}
