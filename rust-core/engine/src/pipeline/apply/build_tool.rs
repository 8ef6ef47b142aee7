//! Runs the user's Maven or Gradle, as the front end says that it was run.

use crate::model::error::{At, Error, Result};
use crate::model::request::{BuildTool, Request};
use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};
use std::process::{Command, ExitStatus, Stdio};

pub struct BuildRun {
    pub has_passed: bool,
    pub log: PathBuf,
    pub output: String,
}

/// `name` names the log, which stays in the output folder.
pub fn run(
    request: &Request,
    tool: &BuildTool,
    folder: &Path,
    arguments: &[String],
    name: &str,
) -> Result<BuildRun> {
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
    command.args(arguments).current_dir(folder);
    command.envs(tool.java_home.iter().map(|home| ("JAVA_HOME", home)));
    command.stdin(Stdio::null()).stderr(file.try_clone().at(&log)?).stdout(file);
    let has_passed = status(&mut command).at(program.as_ref())?.success();
    let output = String::from_utf8_lossy(&fs::read(&log).at(&log)?).into_owned();
    Ok(BuildRun { has_passed, log, output })
}

/// The build must not outlive proze, which cannot act on `kill -9`. So it joins the process group of a shell
/// that waits for a pipe from proze to close, and then ends the group.
#[cfg(unix)]
fn status(command: &mut Command) -> io::Result<ExitStatus> {
    use std::os::unix::process::CommandExt;
    let mut shell = Command::new("/bin/sh");
    let script = "trap '' TERM; read -r line; kill -s TERM -- -$$; sleep 1; kill -s KILL -- -$$";
    shell.args(["-c", script]).process_group(0);
    let mut watchdog = shell.stdin(Stdio::piped()).stdout(Stdio::null()).stderr(Stdio::null()).spawn()?;
    let status = command.process_group(watchdog.id().cast_signed()).status();
    let _ = watchdog.kill().and_then(|()| watchdog.wait());
    status
}

#[cfg(not(unix))]
fn status(command: &mut Command) -> io::Result<ExitStatus> {
    command.status()
}
