use proze_tests::{Gradle, Project, Run, on_each_gradle, tools};
use serde_json::{Value, json};
use std::fs;

on_each_gradle!(generate_is_up_to_date_then_cached_then_redone);
fn generate_is_up_to_date_then_cached_then_redone(gradle: &Gradle) {
    let arguments = ["prozeGenerate", "--configuration-cache", "--build-cache"];
    let copy = |folder: &str| {
        let project = Project::copy_as("cart", folder);
        // A cache of its own, beside both copies.
        let with_cache = "buildCache.local.directory = file('../build-cache')\nrootProject.name";
        project.edit("settings.gradle", "rootProject.name", with_cache);
        // A crash on a field row, so that the outputs hold a finding.
        project.edit("src/main/java/acme/Cart.java", "count > 0", "count > 0 && item.charAt(0) != '#'");
        let row = |item| json!({"target": "acme.Cart#add(java.lang.String,int)", "row": [item, 1]});
        let rows = ["", "one", "two", "three", "four", "five"].map(|item| format!("{}\n", row(item)));
        project.write("rows.jsonl", &rows.concat());
        project.write("gradle.properties", "proze.captures=rows.jsonl\nproze.keep=ready");
        project
    };
    let project = copy("cart");
    xtask::shell::empty_folder(&project.dir.with_file_name("build-cache")).unwrap();
    gradle.run(&project, &arguments).succeeds().says("Task :prozeGenerate\n").never_says("Task :test\n");
    let again = gradle.run(&project, &arguments).succeeds();
    again.says("Reusing configuration cache").says(":prozeGenerate UP-TO-DATE");

    let moved = copy("elsewhere");
    gradle.run(&moved, &arguments).succeeds().says(":prozeGenerate FROM-CACHE");
    assert_eq!(moved.report_in("build/proze").ready(), project.report_in("build/proze").ready());
    let report = moved.report_in("build/proze");
    for file in ["summary.md", report.list("findings")[0]["reproducer"].as_str().unwrap()] {
        let file = format!("build/proze/{file}");
        assert_eq!(moved.read(&file), project.read(&file));
    }

    project.edit("src/test/java/acme/CartTest.java", "\"tea\"", "\"coffee\"");
    gradle.run(&project, &arguments).succeeds().says("Reusing configuration cache");
    assert!(project.report_in("build/proze").ready().values().any(|test| test.contains("coffee")));
}

#[test]
fn the_init_script_serves_several_projects() {
    let gradle = &Gradle::new(8);
    let project = Project::copy("reactor");
    let script = tools::init_script();
    let run = gradle.run(&project, &["-I", &script, "--parallel", "prozeGenerate", "prozeApply"]);
    run.succeeds().says("it has no tests").says(":core:prozeGenerate SKIPPED");
    let core = project.report_in("core/build/proze");
    assert!(core.ready().values().any(|test| test.contains("\"ZZ-42\"")), "a row from app's tests");
    let app = project.report_in("app/build/proze");
    assert_eq!(app.verdicts("OrderTest#refusesLowerCase"), ["falsifiably-coupled"], "a sibling's target");
    gradle.run(&project, &["test"]).succeeds();
    assert!(project.has("core/build/test-results/test/TEST-acme.core.CodesProzeTest.xml"));
}

#[test]
fn a_project_with_a_framework_and_no_test_gets_its_first() {
    let gradle = &Gradle::new(8);
    let project = Project::copy("reactor").proving();
    let fees = "package acme.api;\npublic class Fees { public int cents(int grams) { return grams + 490; } }";
    project.write("api/src/main/java/acme/api/Fees.java", fees);
    project.write("gradle.properties", "org.gradle.configureondemand=true");
    gradle.run(&project, &["-I", &tools::init_script(), ":api:prozeGenerate", ":api:prozeApply"]).succeeds();
    gradle.run(&project, &[":api:test"]).succeeds();
    assert!(project.has("api/build/test-results/test/TEST-acme.api.FeesProzeTest.xml"));
}

#[test]
fn the_test_task_captures_when_asked() {
    let gradle = &Gradle::new(9);
    let project = Project::copy("cart");
    let arguments = ["test", "prozeTargets", "-Pproze.captureDuringTest", "--configuration-cache"];
    gradle.run(&project, &arguments).succeeds();
    project.proze(&["inspect", "build/proze/test-captures"]).succeeds().says("acme.Cart#add").says("tea");
    assert!(project.has("build/proze/targets.json") && project.has("build/proze/proze-agent.jar"));
    gradle.run(&project, &arguments).succeeds().says(":test UP-TO-DATE").says(":prozeTargets UP-TO-DATE");
}

#[test]
fn kotlin_scripts_set_each_type_of_property() {
    let gradle = &Gradle::new(8);
    let project = Project::copy("kotlin-scripts").proving();
    let arguments = ["prozeGenerate", "prozeApply", "--configuration-cache"];
    gradle.run(&project, &arguments).succeeds().says("Configuration cache entry stored");
    let request: Value = serde_json::from_str(&project.read("build/proze/work/request.json")).unwrap();
    let path = |name| project.dir.join(name);
    let settings = json!({
        "cache": path("kept"), "captures": path("rows.jsonl"), "debug": "true", "keep": "ready",
        "privacyNames": "pin,code", "rows": "9", "workers": "1",
    });
    assert_eq!(request["settings"], settings);
    assert!(project.read("src/test/java/acme/WordsProzeTest.java").contains("\"from the field\""));
}

#[test]
fn one_daemon_loads_the_engine_for_each_class_loader() {
    let gradle = &Gradle::new(9);
    let project = Project::copy("cart");
    project.edit("src/test/java/acme/CartTest.java", "\"tea\"", "System.getenv(\"ITEM\")");
    let generate = |item: &str| {
        let arguments = ["prozeGenerate", "-Pproze.coverage=false", "-Pproze.keep=ready"];
        Run::of(gradle.command(&project).args(arguments).env("ITEM", item)).succeeds();
        let captured = project.proze(&["inspect", "build/proze/captures"]).succeeds();
        assert!(captured.output.contains(item), "the tests see the environment of this build");
        assert_eq!(project.report_in("build/proze").verdicts("#ignoresNothing"), ["strongly-coupled"]);
        gradle.daemon()
    };
    let daemon = generate("first");
    #[cfg(target_os = "linux")]
    let first = loaded_engines(daemon);

    // Another class path gives the plugin another class loader.
    let classes =
        "buildscript { dependencies { classpath 'junit:junit:4.13.2' }; repositories { mavenLocal() } }";
    project.edit("build.gradle", "plugins {", &format!("{classes}\nplugins {{"));
    fs::remove_dir_all(project.dir.join("build/proze")).unwrap();
    assert_eq!(generate("second"), daemon);
    #[cfg(target_os = "linux")]
    assert_eq!((first.len(), loaded_engines(daemon).difference(&first).count()), (1, 1));
}

#[cfg(target_os = "linux")]
fn loaded_engines(process: u32) -> std::collections::BTreeSet<String> {
    let maps = fs::read_to_string(format!("/proc/{process}/maps")).unwrap();
    let files = maps.lines().filter_map(|line| Some(line.split_once('/')?.1));
    files.filter(|file| file.contains(&xtask::build::library_name())).map(str::to_owned).collect()
}
