//! Asks Surefire's own matcher, which the runner carries, what a build's patterns choose.

use super::jdk::Jdk;
use super::launch::{PATIENCE, tool_command};
use super::process::Process;
use super::protocol::{Configuration, Job, Reply};
use super::runner_jar;
use crate::model::error::{Error, Result};
use crate::model::request::{Module, Tools};

/// Has no JVM where the build has no patterns.
pub struct Matcher(Option<Result<Process>>);

impl Matcher {
    /// Does not wait. A failure shows on first use.
    pub fn start(module: &Module, tools: &Tools) -> Matcher {
        let start = || {
            let (jdk, dir) =
                (Jdk::at(&module.test.java_home)?, module.output_dir.join("work").join("matcher"));
            runner_jar::check(&tools.runner_jar)?;
            crate::files::fresh_folder(&dir)?;
            let command = tool_command(&jdk, std::slice::from_ref(&tools.runner_jar), &[], &dir);
            Process::spawn(command, dir, &Configuration::Matcher)
        };
        Matcher((!module.test.includes.is_empty() || !module.test.excludes.is_empty()).then(start))
    }

    /// Takes binary class names, each with a method or with nothing for any.
    pub fn matches(
        &mut self,
        includes: &[String],
        excludes: &[String],
        tests: Vec<(String, String)>,
    ) -> Result<Vec<bool>> {
        let Some(started) = self.0.as_mut().filter(|_| !includes.is_empty() || !excludes.is_empty()) else {
            return Ok(vec![true; tests.len()]);
        };
        let process = started.as_mut().map_err(|error| error.clone())?;
        process.send(&Job::Match { includes: includes.to_vec(), excludes: excludes.to_vec(), tests });
        let mut matches = Vec::new();
        loop {
            match process.receive(PATIENCE)? {
                Some(Reply::Matches(found)) => matches = found,
                Some(Reply::Aborted(why)) => return Err(Error::Input(format!("{why}. Correct the pattern"))),
                Some(Reply::Done) => return Ok(matches),
                Some(other) => return Err(other.unexpected()),
                None => return Err(Error::Worker(process.cause_of_death())),
            }
        }
    }
}
