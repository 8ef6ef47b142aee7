//! The `proze` command: it finds or is given a build, and hands the engine one request.

mod arguments;
mod build_tool;
mod console;
mod jars;
mod layout;
mod setting_flags;

use arguments::{Arguments, Command, GoalFlags};
use build_tool::Build;
use clap::{CommandFactory, Parser};
use console::Console;
use proze_engine::jvm::check_runner_jar;
use proze_engine::model::error::{At, Error, Result};
use proze_engine::model::event::Event;
use proze_engine::model::request::{FrontEnd, Goal, Request};
use proze_engine::model::settings::Settings;
use proze_engine::pipeline::entry;
use std::fs;
use std::io::{self, IsTerminal};
use std::path::{self, Path, PathBuf};
use std::process::ExitCode;

fn main() -> ExitCode {
    let mut console = Console::default();
    let mut print = |text: &str| console.show(Event::Info { text: text.trim_end().to_owned() });
    let result = match Arguments::parse().command {
        Command::Generate(flags) => run(Goal::Generate, flags),
        Command::Targets(flags) => run(Goal::Targets, flags),
        Command::Apply(flags) => run(Goal::Apply, flags),
        Command::Refresh(flags) => run(Goal::Refresh, flags),
        Command::Merge(flags) => run(Goal::Merge, flags),
        Command::Inspect { paths, samples } => {
            proze_engine::store::captures::inspect(&paths, samples).map(|text| print(&text))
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

fn run(goal: Goal, mut flags: GoalFlags) -> Result<()> {
    let mut console = Console::default();
    // A wrong value should not cost a compilation.
    if Settings::of(&Request { settings: flags.settings.0.clone(), ..Default::default() })?.skip {
        console.show(Event::Info { text: "Skipped: --skip is set".to_owned() });
        return Ok(());
    }
    let scratch = proze_engine::temporary_folder("proze-")?;
    let mut request = describe(&mut flags, goal != Goal::Apply, scratch.path())?;
    request.goal = goal;
    request.front_end = FrontEnd::Command;
    request.terminal = io::stderr().is_terminal();
    request.settings.extend(flags.settings.0);
    let tools = &mut request.tools;
    // A saved request names the jars of the release that saved it.
    if check_runner_jar(&tools.runner_jar).is_err() {
        tools.runner_jar.clear();
    }
    choose_jar(&mut tools.agent_jar, flags.agent_jar, "proze-agent.jar", scratch.path())?;
    choose_jar(&mut tools.runner_jar, flags.runner_jar, "proze-runner.jar", scratch.path())?;
    entry::serve(&request, |event| console.show(event)).map(drop)
}

fn describe(flags: &mut GoalFlags, compile: bool, scratch: &Path) -> Result<Request> {
    let project = absolute(flags.project.as_deref().unwrap_or(Path::new(".")))?;
    let (mut request, base) = if let Some(file) = &flags.request {
        let file = project.join(file);
        (entry::parse(&fs::read(&file).at(&file)?)?, file.parent().unwrap_or(&project).to_owned())
    } else if let Some(layout) = flags.layout.take() {
        (layout.into_request(&project, compile)?, project)
    } else {
        // A bare name is looked up on the PATH.
        let tool = flags.build_tool.as_deref();
        let tool =
            tool.map(|tool| if tool.is_file() { absolute(tool) } else { Ok(tool.to_owned()) }).transpose()?;
        let arguments = &flags.build_arguments;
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
