//! The `proze` command: it finds or is given a build, and hands the engine one request.

mod arguments;
mod build_tool;
mod console;
mod jars;
mod layout;
mod setting_flags;

use arguments::{Arguments, Command, Job};
use build_tool::Build;
use clap::{CommandFactory, Parser};
use console::Console;
use proze_engine::entry;
use proze_engine::error::{At, Error, Result};
use proze_engine::event::Event;
use proze_engine::request::{FrontEnd, Goal, Request};
use proze_engine::settings::Settings;
use std::io::{self, IsTerminal};
use std::path::{self, Path, PathBuf};
use std::process::ExitCode;
use std::{env, fs};

fn main() -> ExitCode {
    let mut console = Console::default();
    let mut print = |text: &str| console.show(Event::Info { text: text.trim_end().to_owned() });
    let result = match Arguments::parse().command {
        Command::Generate(job) => run(Goal::Generate, job),
        Command::Targets(job) => run(Goal::Targets, job),
        Command::Apply(job) => run(Goal::Apply, job),
        Command::Merge(job) => run(Goal::Merge, job),
        Command::Inspect { paths, samples } => {
            proze_engine::capture::inspect(&paths, samples).map(|text| print(&text))
        }
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Arguments::command(), "proze", &mut script);
            print(&String::from_utf8_lossy(&script));
            Ok(())
        }
    };
    result.map_or_else(
        |error| {
            eprintln!("error: {error}");
            entry::status(&error).into()
        },
        |()| ExitCode::SUCCESS,
    )
}

fn run(goal: Goal, mut job: Job) -> Result<()> {
    let mut console = Console::default();
    // A wrong value should not cost a compilation.
    if Settings::of(&Request { settings: job.settings.0.clone(), ..Default::default() })?.skip {
        console.show(Event::Info { text: "Skipped: --skip is set".to_owned() });
        return Ok(());
    }
    let scratch = tempfile::Builder::new().prefix("proze-").tempdir().at(&env::temp_dir())?;
    let mut request = describe(&mut job, goal != Goal::Apply, scratch.path())?;
    request.goal = goal;
    request.front_end = FrontEnd::Command;
    request.terminal = io::stderr().is_terminal();
    request.settings.extend(job.settings.0);
    let tools = &mut request.tools;
    choose_jar(&mut tools.agent_jar, job.agent_jar, "proze-agent.jar", scratch.path())?;
    choose_jar(&mut tools.runner_jar, job.runner_jar, "proze-runner.jar", scratch.path())?;
    entry::serve(&request, |event| console.show(event)).map(drop)
}

fn describe(job: &mut Job, compile: bool, scratch: &Path) -> Result<Request> {
    let project = absolute(job.project.as_deref().unwrap_or(Path::new(".")))?;
    let (mut request, base) = if let Some(file) = &job.request {
        let file = project.join(file);
        (entry::parse(&fs::read(&file).at(&file)?)?, file.parent().unwrap_or(&project).to_owned())
    } else if let Some(layout) = job.layout.take() {
        (layout.into_request(&project, compile)?, project)
    } else {
        // A bare name is looked up on the PATH.
        let tool = job.build_tool.as_deref();
        let tool =
            tool.map(|tool| if tool.is_file() { absolute(tool) } else { Ok(tool.to_owned()) }).transpose()?;
        let arguments = &job.build_arguments;
        (Build { project: &project, tool: tool.as_deref(), arguments, compile, scratch }.describe()?, project)
    };
    entry::complete(&mut request, &base)?;
    Ok(request)
}

/// The flag's jar, else the request's if it is still there, else the built-in one.
fn choose_jar(jar: &mut PathBuf, flag: Option<PathBuf>, name: &str, scratch: &Path) -> Result<()> {
    match flag {
        Some(flag) if flag.is_file() => *jar = absolute(&flag)?,
        Some(flag) => return Err(Error::Input(format!("{} is no file. Check the flag", flag.display()))),
        None if jar.is_file() => {}
        None => *jar = jars::find(name, scratch)?,
    }
    Ok(())
}

fn absolute(path: &Path) -> Result<PathBuf> {
    path::absolute(path).at(path)
}
