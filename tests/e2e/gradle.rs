use proze_tests::{Project, tools};

#[test]
fn generate_is_up_to_date_then_cached_then_redone() {
    let arguments = ["prozeGenerate", "--configuration-cache", "--build-cache", "--warning-mode=fail"];
    let project = Project::copy("cart");
    // A cache of its own, beside both copies.
    let cache = project.dir.with_file_name("build-cache");
    xtask::shell::empty_folder(&cache).unwrap();
    let with_cache = "buildCache.local.directory = file('../build-cache')\nrootProject.name";
    project.edit("settings.gradle", "rootProject.name", with_cache);
    project.gradle(&arguments).succeeds().says("Task :prozeGenerate\n").never_says("Task :test\n");
    let again = project.gradle(&arguments).succeeds();
    again.says("Reusing configuration cache").says(":prozeGenerate UP-TO-DATE");

    let moved = Project::copy_as("cart", "elsewhere");
    moved.edit("settings.gradle", "rootProject.name", with_cache);
    moved.gradle(&arguments).succeeds().says(":prozeGenerate FROM-CACHE");
    assert_eq!(moved.report_in("build/proze").ready(), project.report_in("build/proze").ready());

    project.edit("src/test/java/acme/CartTest.java", "\"tea\"", "\"coffee\"");
    project.gradle(&arguments).succeeds().says("Reusing configuration cache");
    assert!(project.report_in("build/proze").ready().values().any(|test| test.contains("coffee")));
}

#[test]
fn the_init_script_serves_several_projects() {
    let project = Project::copy("reactor");
    let script = tools::init_script();
    let run =
        project.gradle(&["-I", &script, "--parallel", "--warning-mode=fail", "prozeGenerate", "prozeApply"]);
    run.succeeds().says("it has no tests").says(":core:prozeGenerate SKIPPED");
    let core = project.report_in("core/build/proze");
    assert!(core.ready().values().any(|test| test.contains("\"ZZ-42\"")), "a row from app's tests");
    let app = project.report_in("app/build/proze");
    assert_eq!(app.verdicts("OrderTest#refusesLowerCase"), ["falsifiably-coupled"], "a sibling's target");
    project.gradle(&["test"]).succeeds();
    assert!(project.has("core/build/test-results/test/TEST-acme.core.CodesProzeTest.xml"));
}

#[test]
fn the_test_task_captures_when_asked() {
    let project = Project::copy("cart");
    let arguments = ["test", "prozeTargets", "-Pproze.captureDuringTest", "--configuration-cache"];
    project.gradle(&arguments).succeeds();
    project.proze(&["inspect", "build/proze/test-captures"]).succeeds().says("acme.Cart#add").says("tea");
    assert!(project.has("build/proze/targets.json") && project.has("build/proze/proze-agent.jar"));
    project.gradle(&arguments).succeeds().says(":test UP-TO-DATE").says(":prozeTargets UP-TO-DATE");
}
