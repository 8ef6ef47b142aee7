//! What the command accepts.

use crate::layout::Layout;
use crate::setting_flags::SettingFlags;
use clap::{Args, Parser, Subcommand};
use std::ffi::OsString;
use std::path::PathBuf;

const EXIT_CODES: &str = "Exit codes: 0 done, 1 failed, 2 a flag, setting, file or build to correct, \
                          3 findings under --failOnFindings, 4 missed faults under --failOnSurvivors";

/// Turns Java unit tests into parameterized tests fed with captured arguments.
#[derive(Parser)]
#[command(name = "proze", version, after_help = EXIT_CODES)]
pub struct Arguments {
    #[command(subcommand)]
    pub command: Command,
}

#[derive(Subcommand)]
pub enum Command {
    /// Capture arguments, try them on the tests, and write ready tests
    Generate(GoalFlags),
    /// Write targets.json and proze-agent.jar, to capture arguments in production
    Targets(GoalFlags),
    /// Copy ready tests into the source tree
    Apply(GoalFlags),
    /// Renew the recorded values of the applied tests that fail
    Refresh(GoalFlags),
    /// Join the results of shards
    Merge(GoalFlags),
    /// Show the targets, counts and sample rows that capture files hold
    Inspect {
        /// Capture files or folders
        #[arg(required = true)]
        paths: Vec<PathBuf>,
        /// Rows to show for each target
        #[arg(long, default_value_t = 3, value_name = "COUNT")]
        samples: usize,
    },
    /// Print the completion script for a shell
    Completions { shell: clap_complete::Shell },
}

#[derive(Args)]
#[command(after_help = EXIT_CODES)]
pub struct GoalFlags {
    /// Work in this folder instead of the current one
    #[arg(short = 'C', long, value_name = "DIR")]
    pub project: Option<PathBuf>,
    /// Take the build from this request file; flags override its settings
    #[arg(long, value_name = "FILE", conflicts_with_all = ["Layout", "build_tool", "build_arguments"])]
    pub request: Option<PathBuf>,
    /// The Maven or Gradle to run, instead of the project's wrapper or the one on the PATH
    #[arg(long, value_name = "FILE", conflicts_with = "Layout")]
    pub build_tool: Option<PathBuf>,
    /// Use this agent instead of the built-in one
    #[arg(long, value_name = "JAR")]
    pub agent_jar: Option<PathBuf>,
    /// Use this runner instead of the built-in one
    #[arg(long, value_name = "JAR")]
    pub runner_jar: Option<PathBuf>,
    /// Arguments for Maven or Gradle, such as --offline or -pl core -am
    #[arg(last = true, conflicts_with = "Layout")]
    pub build_arguments: Vec<OsString>,
    #[command(flatten)]
    pub settings: SettingFlags,
    #[command(flatten)]
    pub layout: Option<Layout>,
}

#[cfg(test)]
mod tests {
    use super::*;

    fn flags(line: &str) -> Result<GoalFlags, clap::Error> {
        match Arguments::try_parse_from(line.split(' '))?.command {
            Command::Generate(flags) => Ok(flags),
            _ => unreachable!(),
        }
    }

    #[test]
    fn only_given_settings_are_passed_on() {
        let flags =
            flags("proze generate --rows 5 --fail-on-findings --coverage false --captures a --captures b");
        let given: Vec<_> = flags.unwrap().settings.0.into_iter().map(|(k, v)| format!("{k}={v}")).collect();
        assert_eq!(given, ["captures=a,b", "coverage=false", "failOnFindings=true", "rows=5"]);
    }

    #[test]
    fn a_build_is_described_in_one_way_only() {
        assert!(flags("proze generate").unwrap().layout.is_none());
        assert!(flags("proze generate --test-classes t --test-sources s").unwrap().layout.is_some());
        assert!(flags("proze generate --request r.json --test-classes t --test-sources s").is_err());
    }
}
