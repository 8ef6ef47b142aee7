//! `cargo xtask`: everything that it takes to build, check and release proze.

mod bench;
mod check;
mod dist;

use anyhow::Result;
use clap::{Args, Parser};
use xtask::VERSION;
use xtask::build::{self, Profile};
use xtask::shell::{self, cargo, checkout, run, target_dir};

#[derive(Parser)]
#[command(bin_name = "cargo xtask", about = "Builds, checks and releases proze")]
enum Task {
    /// Install, then run `mvn proze:generate` on a copy of the example
    Demo(Speed),
    /// Run all linters and tests
    Test,
    /// Install, then measure speed and worth on real projects
    Bench(bench::Bench),
    /// Run the linters only
    Lint,
    /// Format the Rust and Java sources
    Format,
    /// Rewrite the C header, docs/settings.md and the report's schema from their sources
    Regenerate,
    /// Put the plugins in the local Maven repository and the command in target/release
    Install(Speed),
    /// Make the release files in target/dist
    Dist {
        #[command(flatten)]
        speed: Speed,
        /// Build no native code, and pack the libraries that are in target/natives
        #[arg(long)]
        plugins_only: bool,
    },
}

#[derive(Args)]
struct Speed {
    /// Use the unoptimized engine, which builds sooner and runs slower
    #[arg(long)]
    debug: bool,
}

impl Speed {
    fn profile(&self) -> Profile {
        if self.debug { Profile::Debug } else { Profile::Release }
    }
}

fn main() -> Result<()> {
    match Task::parse() {
        Task::Demo(speed) => install(speed.profile()).and_then(|()| demo()),
        Task::Test => check::lint().and_then(|()| check::test()),
        Task::Bench(bench) => install(Profile::Release).and_then(|()| bench.run()),
        Task::Lint => check::lint(),
        Task::Format => {
            run(cargo().args(["fmt", "--all"]))?;
            run(shell::maven().args(["--quiet", "-Pbench", "spotless:apply"]))
        }
        Task::Regenerate => run(cargo()
            .args(["test", "--package=proze-tests", "--test=generated"])
            .env("PROZE_REGENERATE", "1")),
        Task::Install(speed) => install(speed.profile()),
        Task::Dist { speed, plugins_only } => dist::make((!plugins_only).then(|| speed.profile())),
    }
}

fn install(profile: Profile) -> Result<()> {
    build::native(profile)?;
    build::install_jvm(VERSION)?;
    println!("Installed the plugins of proze {VERSION}. The command is {}", profile.command().display());
    Ok(())
}

fn demo() -> Result<()> {
    let project = target_dir().join("demo");
    shell::empty_folder(&project)?;
    shell::copy_sources(&checkout().join("examples/survey"), &project)?;
    run(shell::maven()
        .arg(format!("dev.proze:proze-maven-plugin:{VERSION}:generate"))
        .current_dir(&project))?;
    let results = project.join("target").join("proze");
    for file in shell::sources(&results.join("ready"))? {
        print!("\n{}", std::fs::read_to_string(file)?);
    }
    println!("\nReady tests: {}", results.join("ready").display());
    println!("Report:      {}", results.join("report.html").display());
    Ok(())
}
