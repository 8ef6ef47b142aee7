use proze_tests::{Project, Run, tools};
use serde_json::{Value, json};

#[test]
fn bad_input_exits_with_2_and_names_the_cure() {
    let project = Project::copy("cart");
    project.proze(&["generate", "--rows=many"]).exits_with(2).says("'rows' cannot be 'many'");
    project
        .proze(&["generate", "--tests=%regex[Cart(]"])
        .exits_with(2)
        .says("'tests', %regex[Cart(] cannot be read");
    project.proze(&["generate", "-C", "src"]).exits_with(2).says("holds no Maven or Gradle build");
    project.proze(&["generate", "--build-tool=no-such-mvn"]).exits_with(2).says("cannot run no-such-mvn");
    project.proze(&["generate", "--test-sources=src/test/java"]).exits_with(2).says("--test-classes");
    project.write("new.json", r#"{"format": 99}"#);
    project.proze(&["generate", "--request=new.json"]).exits_with(2).says("Use a newer proze");
    assert!(!project.has("target"));
}

#[cfg(unix)]
#[test]
fn the_folder_where_a_build_describes_itself_is_closed_to_other_users() {
    use std::fs::{self, Permissions};
    use std::os::unix::fs::PermissionsExt;

    let project = Project::copy("cart");
    let script =
        r#"for it; do case $it in -Dproze.request.file=*) ls -ld "$(dirname "${it#*=}")";; esac; done"#;
    project.write("build.sh", &format!("#!/bin/sh\n{script}\n"));
    fs::set_permissions(project.dir.join("build.sh"), Permissions::from_mode(0o755)).unwrap();
    project.proze(&["generate", "--build-tool=./build.sh"]).exits_with(2).says("drwx------");
}

#[test]
fn a_tool_that_the_user_must_correct_exits_with_2_however_late_it_shows() {
    let project = Project::copy("cart");
    project.generate(&["--debug=true", "--planOnly=true", "--cache=elsewhere"]);
    let mut request: Value = serde_json::from_str(&project.read("target/proze/work/request.json")).unwrap();
    request["settings"] = json!({});
    request["modules"][0]["compiler"]["javaHome"] = json!("no-jdk");
    project.write("request.json", &request.to_string());
    project
        .proze(&["generate", "--request=request.json"])
        .exits_with(2)
        .says("Point JAVA_HOME or the toolchain");

    let mut generate = project.with_layout("generate");
    generate.arg("--runner-jar").arg(tools::libraries().join("junit-4.13.2.jar"));
    Run::of(&mut generate).exits_with(2).says("is not the runner of this proze");
}

#[test]
fn help_and_completions_know_the_settings() {
    let project = Project::copy("cart");
    project.proze(&["generate", "--help"]).succeeds().says("--workers").says("Exit codes");
    project.proze(&["completions", "bash"]).succeeds().says("--workers");
}

#[test]
fn apply_takes_the_same_flags_and_no_request_is_left_behind() {
    let project = Project::copy("cart");
    project.generate(&[]);
    assert!(!project.has("target/proze/work/request.json"));
    Run::of(&mut project.with_layout("apply")).succeeds();
    assert!(project.has("src/test/java/acme/CartProzeTest.java"));
}
