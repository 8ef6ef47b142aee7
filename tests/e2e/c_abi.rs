#![cfg(unix)]

use proze_tests::{Project, Run, tools};
use serde_json::json;
use std::process::Command;
use xtask::shell::{self, checkout};

#[test]
fn a_c_program_runs_a_job() {
    let project = Project::copy("cart");
    project.compile();
    let libraries = tools::command().parent().unwrap().to_owned();
    let program = project.dir.join("run-request");
    let mut compiler = Command::new("cc");
    compiler.args(["-std=c99", "-Wall", "-Wextra", "-Wpedantic", "-Werror", "-Irust-core/ffi/include"]);
    compiler
        .arg("tests/c/run_request.c")
        .arg("-L")
        .arg(&libraries)
        .arg("-lproze_ffi")
        .arg("-o")
        .arg(&program);
    Run::of(compiler.arg(format!("-Wl,-rpath,{}", libraries.display())).current_dir(checkout())).succeeds();

    let mut jars = shell::sources(&tools::libraries()).unwrap();
    jars.retain(|file| file.extension().is_some_and(|ending| ending == "jar"));
    let request = json!({
        "format": 1,
        "tools": {
            "agentJar": checkout().join("jvm/agent/target/proze-agent.jar"),
            "runnerJar": checkout().join("jvm/runner/target/proze-runner.jar"),
        },
        "modules": [{
            "mainSources": ["src/main/java"],
            "testSources": ["src/test/java"],
            "mainClasses": ["target/classes"],
            "testClasses": ["target/test-classes"],
            "classPath": jars,
        }],
    });
    let run = |arguments: &[&str]| Run::of(project.here(Command::new(&program).args(arguments)));
    run(&[&request.to_string()]).succeeds().says(xtask::VERSION).says("log: ").says("response: {");
    assert_eq!(project.report().verdicts("CartTest#addsItem"), ["falsifiably-coupled"]);

    run(&["{"]).exits_with(2).says("error: the request is not valid");
    run(&[]).exits_with(2);
}
