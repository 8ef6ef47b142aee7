//! The floor: each test's set-up, body and teardown called bare, once for each of its trials.

use super::subject::{Subject, number};
use anyhow::{Context, Result};
use serde_json::Value;
use std::collections::BTreeMap;
use std::path::Path;
use std::process::Command;
use std::{env, fs};
use xtask::shell::{self, checkout};

pub struct Floor {
    pub seconds: f64,
    pub calls: u64,
}

/// `report` is of a run with `debug`.
pub fn measure(subject: &Subject, report: &Value) -> Result<Floor> {
    let mut rows = BTreeMap::new();
    for put in report["puts"].as_array().into_iter().flatten() {
        let candidate = ["target", "site", "linked"].map(|key| put[key].to_string());
        rows.insert((put["test"].as_str().unwrap_or_default(), candidate), number(&put["rows"]));
    }
    let mut trials: BTreeMap<&str, f64> = BTreeMap::new();
    rows.into_iter().for_each(|((test, _), rows)| *trials.entry(test).or_default() += rows);
    let (plan, result) = (subject.path("target/floor.txt"), subject.path("target/floor-result.txt"));
    fs::write(&plan, trials.iter().map(|(test, count)| format!("{test}#{count}\n")).collect::<String>())?;

    shell::run(shell::maven().args(["--quiet", "-Pbench", "--projects=jvm/floor-bench", "compile"]))?;
    let request: Value = serde_json::from_slice(&fs::read(subject.request())?)?;
    let own = checkout().join("jvm/floor-bench/target/classes");
    let paths = request["modules"][0]["classPath"].as_array().into_iter().flatten().filter_map(Value::as_str);
    let mut java = Command::new("java");
    java.arg("-cp").arg(env::join_paths(paths.map(Path::new).chain([own.as_path()]))?);
    subject.time(java.arg("dev.proze.bench.Floor").args([&plan, &result]).current_dir(subject.path("")))?;
    let result = fs::read_to_string(result)?;
    let (seconds, calls) = result.split_once(' ').context("the floor gives two numbers")?;
    Ok(Floor { seconds: seconds.parse()?, calls: calls.parse()? })
}
