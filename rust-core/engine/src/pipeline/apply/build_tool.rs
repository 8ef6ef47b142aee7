//! Runs the user's Maven or Gradle, as the front end says that it was run.

use crate::model::error::{At, Error, Result};
use crate::model::request::{BuildTool, Request};
use std::fs::{self, File};
use std::path::PathBuf;
use std::process::{Command, Stdio};

pub struct BuildRun {
    pub has_passed: bool,
    pub log: PathBuf,
    pub output: String,
}

/// `name` names the log, which stays in the output folder.
pub fn run(request: &Request, tool: &BuildTool, arguments: &[String], name: &str) -> Result<BuildRun> {
    let Some((program, options)) = tool.command.split_first() else {
        return Err(Error::Input(
            "the request's buildTool has no command. Name the program first".to_owned(),
        ));
    };
    let log = request.output_dir.join(format!("{name}.log"));
    let file = File::create(&log).at(&log)?;
    let mut command = Command::new(program);
    // A build that binds proze's goals would wait for this very run.
    command.args(options).arg(if tool.is_gradle { "-Pproze.skip=true" } else { "-Dproze.skip=true" });
    command.args(arguments).current_dir(&request.root_dir);
    command.envs(tool.java_home.iter().map(|home| ("JAVA_HOME", home)));
    command.stdin(Stdio::null()).stderr(file.try_clone().at(&log)?).stdout(file);
    let has_passed = command.status().at(program.as_ref())?.success();
    let output = String::from_utf8_lossy(&fs::read(&log).at(&log)?).into_owned();
    Ok(BuildRun { has_passed, log, output })
}
