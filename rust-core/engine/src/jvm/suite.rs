//! Runs the project's own tests, as its build would.

use super::Jvm;
use super::launch::Launch;
use super::protocol::{Job, Reply};
use crate::model::branches::Branches;
use crate::model::error::Result;
use crate::model::ids::TestId;
use crate::model::suite::{Status, SuiteResult, TestClass};
use std::collections::{BTreeMap, BTreeSet};
use std::time::Duration;

/// A suite's test may be silent for this many times the patience of a baseline.
const PATIENCE_FACTOR: u32 = 10;
const SHUTDOWN_HOOK_TIME: Duration = Duration::from_secs(35);

/// What to run, and how.
#[derive(Default)]
pub struct SuitePlan<'a> {
    pub classes: &'a [TestClass],
    pub excluded: &'a [TestId],
    pub agent_argument: &'a str,
    /// Whether to measure the branches of the module's main classes.
    pub coverage: bool,
    /// Runs nothing, and gives each test that the frameworks would run as passed.
    pub list_only: bool,
}

impl Jvm {
    /// The results are sorted by class and method.
    pub fn run_suite(&self, plan: SuitePlan) -> Result<(Vec<SuiteResult>, Branches)> {
        Suite { jvm: self, plan, results: BTreeMap::new(), branches: Branches::default() }.run()
    }
}

struct Suite<'a> {
    jvm: &'a Jvm,
    plan: SuitePlan<'a>,
    results: BTreeMap<(String, String), SuiteResult>,
    branches: Branches,
}

impl Suite<'_> {
    fn run(mut self) -> Result<(Vec<SuiteResult>, Branches)> {
        let settings = &self.jvm.layout.module.test;
        let forks = settings.fork_per_class && settings.suite_files.is_empty() && !self.plan.list_only;
        for share in self.plan.classes.chunks(if forks { 1 } else { usize::MAX }) {
            let mut remaining = share.to_vec();
            while !remaining.is_empty() {
                remaining = self.run_in_one_jvm(remaining)?;
            }
        }
        Ok((self.results.into_values().collect(), self.branches))
    }

    /// Gives the classes that are left for another JVM, always fewer than it was given.
    fn run_in_one_jvm(&mut self, mut classes: Vec<TestClass>) -> Result<Vec<TestClass>> {
        let SuitePlan { coverage, agent_argument, list_only, .. } = self.plan;
        let mut process = self.jvm.start(Launch { coverage, agent_argument, ..Launch::default() })?;
        let excluded = self.plan.excluded.iter().map(TestId::class_and_method);
        let excluded = excluded.map(|(class, method)| (class.to_owned(), method.to_owned())).collect();
        process.send(&Job::Suite { classes: classes.clone(), excluded, list_only });
        let (mut started, mut running, mut cause) = (BTreeSet::new(), None, None);
        while let Some(reply) = process.receive(super::launch::PATIENCE * PATIENCE_FACTOR)? {
            match reply {
                Reply::Class(class) => {
                    started.insert(class.clone());
                    running = Some(class);
                }
                Reply::Result(result) => self.record(result),
                Reply::Branches(branches) => self.branches = self.branches.union(&branches),
                Reply::Aborted(reason) => cause = Some(reason),
                Reply::Retired => {}
                Reply::Done => {
                    process.close(SHUTDOWN_HOOK_TIME);
                    return Ok(Vec::new());
                }
                other => return Err(other.unexpected()),
            }
        }
        let given = classes.len();
        classes.retain(|class| !started.contains(&class.name));
        let class = match running {
            Some(class) if classes.len() < given => class,
            _ => classes.remove(0).name,
        };
        let reason = cause.unwrap_or_else(|| process.cause_of_death());
        self.record(SuiteResult { class, method: String::new(), status: Status::Failed, reason });
        Ok(classes)
    }

    fn record(&mut self, result: SuiteResult) {
        let key = (result.class.clone(), result.method.clone());
        if self.results.get(&key).is_none_or(|earlier| earlier.status < result.status) {
            self.results.insert(key, result);
        }
    }
}
