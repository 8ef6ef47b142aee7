//! Linters and tests.

use anyhow::{Result, ensure};
use std::process::Command;
use std::{env, fs};
use xtask::shell::{cargo, checkout, empty_folder, maven, run, sources, target_dir};
use xtask::{VERSION, build};

/// Checked when rustup has it and a C compiler for it is there, which tree-sitter needs.
const WINDOWS: (&str, &str) = ("x86_64-pc-windows-gnu", "x86_64-w64-mingw32-gcc");
const SCRIPTS: [&str; 3] = [".ci/install-tools", ".ci/run", "tests/stored/record"];

pub fn lint() -> Result<()> {
    run(cargo().args(["fmt", "--all", "--check"]))?;
    run(maven().args(["--quiet", "spotless:check"]))?;
    run(maven().args([
        "--quiet",
        "-Pbench",
        "--projects=jvm/agent-bench,jvm/floor-bench",
        "spotless:check",
        "compile",
    ]))?;
    run(Command::new("shellcheck").args(SCRIPTS).current_dir(checkout()))?;
    actionlint()?;
    install_node_packages()?;
    run(npm().args(["run", "--silent", "lint"]))?;
    clippy(&[])?;
    let (target, compiler) = WINDOWS;
    let targets = Command::new("rustup").args(["target", "list", "--installed"]).output();
    let has_target = targets.is_ok_and(|list| String::from_utf8_lossy(&list.stdout).contains(target));
    if has_target && Command::new(compiler).arg("--version").output().is_ok() {
        return clippy(&["--target", target]);
    }
    println!("Not checked for Windows: that takes the Rust target {target} and {compiler}");
    Ok(())
}

/// Our workflows, and the examples in the manual, each at the line numbers that it has there.
fn actionlint() -> Result<()> {
    let installed = || checkout().join("target/tools/actionlint/bin/actionlint").into();
    let program = env::var_os("ACTIONLINT").filter(|it| !it.is_empty()).unwrap_or_else(installed);
    ensure!(
        Command::new(&program).arg("-version").output().is_ok(),
        "cannot run {}. Run .ci/install-tools, or name your own actionlint in ACTIONLINT",
        program.display()
    );
    let (page, folder) = (fs::read_to_string(checkout().join("docs/ci.md"))?, target_dir().join("ci.md"));
    empty_folder(&folder)?;
    let mut line = 0;
    for part in page.split("```") {
        if let Some(workflow) = part.strip_prefix("yaml").filter(|it| it.contains("runs-on:")) {
            fs::write(folder.join(format!("line-{}.yml", line + 1)), "\n".repeat(line) + workflow)?;
        }
        line += part.matches('\n').count();
    }
    let examples = sources(&folder)?;
    ensure!(!examples.is_empty(), "found no GitHub workflow in docs/ci.md");
    let workflows = sources(&checkout().join(".github/workflows"))?;
    run(Command::new(program).args(workflows).args(examples).current_dir(checkout()))
}

/// The linters of the report's script, and what its test drives a browser with.
fn install_node_packages() -> Result<()> {
    let changed = |file| checkout().join(file).metadata().and_then(|file| file.modified()).ok();
    if changed("node_modules/.package-lock.json") >= changed("package-lock.json") {
        return Ok(());
    }
    run(npm().args(["ci", "--ignore-scripts", "--no-audit", "--no-fund"]))
}

fn npm() -> Command {
    let mut command = Command::new(if cfg!(windows) { "npm.cmd" } else { "npm" });
    command.current_dir(checkout());
    command
}

fn clippy(more: &[&str]) -> Result<()> {
    run(cargo()
        .args(["clippy", "--locked", "--workspace", "--all-targets"])
        .args(more)
        .args(["--", "-D", "warnings"]))
}

/// Java first, since Rust tests run the agent and the runner. javac's lints run as it compiles.
pub fn test() -> Result<()> {
    build::native(build::Profile::Debug)?;
    run(build::jvm(VERSION).arg("verify"))?;
    run(cargo().args(["test", "--locked", "--workspace", "--no-fail-fast"]))
}
