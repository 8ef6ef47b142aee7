//! Runs the project's own tests, as its build would.

use super::Jvm;
use super::launch::Launch;
use super::protocol::{Execution, Job, Reply};
use crate::model::error::Result;
use crate::model::ids::TestId;
use crate::model::names::top_level_of;
use crate::model::points::Branches;
use crate::model::suite::{CoveringTest, Reach, Status, SuiteResult, TestClass};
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
    /// Whether to measure the branches and lines of the module's main classes.
    pub coverage: bool,
    /// Runs nothing, and gives each test that the frameworks would run as passed.
    pub list_only: bool,
}

#[derive(Default)]
pub struct SuiteOutcome {
    /// Sorted by class and method.
    pub results: Vec<SuiteResult>,
    pub branches: Branches,
    pub covering: Vec<CoveringTest>,
}

impl Jvm {
    pub fn run_suite(&self, plan: SuitePlan) -> Result<SuiteOutcome> {
        let (results, branches, covering, losses) = Default::default();
        Suite { jvm: self, plan, results, branches, covering, losses }.run()
    }
}

/// A class whose tests have ended this many JVMs fails as a whole.
const MOST_LOSSES: usize = 4;

struct Suite<'a> {
    jvm: &'a Jvm,
    plan: SuitePlan<'a>,
    results: BTreeMap<(String, String), SuiteResult>,
    branches: Branches,
    covering: BTreeMap<(String, String), CoveringTest>,
    /// For each class, how many JVMs its tests have ended.
    losses: BTreeMap<String, usize>,
}

impl Suite<'_> {
    fn run(mut self) -> Result<SuiteOutcome> {
        let settings = &self.jvm.layout.module.test;
        let forks = settings.fork_per_class && settings.suite_files.is_empty() && !self.plan.list_only;
        for share in self.plan.classes.chunks(if forks { 1 } else { usize::MAX }) {
            let mut remaining = share.to_vec();
            while !remaining.is_empty() {
                remaining = self.run_in_one_jvm(remaining)?;
            }
        }
        self.covering
            .retain(|key, test| self.results[key].status != Status::Failed && !test.reach.lines.is_empty());
        let (results, covering) =
            (self.results.into_values().collect(), self.covering.into_values().collect());
        Ok(SuiteOutcome { results, branches: self.branches, covering })
    }

    /// Gives the classes that are left for another JVM, which has fewer tests to run than this one had.
    fn run_in_one_jvm(&mut self, mut classes: Vec<TestClass>) -> Result<Vec<TestClass>> {
        let SuitePlan { coverage, agent_argument, list_only, .. } = self.plan;
        let mut process = self.jvm.start(Launch { coverage, agent_argument, ..Launch::default() })?;
        let excluded = self.plan.excluded.iter().map(TestId::class_and_method);
        let excluded = excluded.map(|(class, method)| (class.to_owned(), method.to_owned()));
        let is_resumed = |class: &str| self.losses.contains_key(top_level_of(class));
        let excluded =
            excluded.chain(self.results.keys().filter(|(class, _)| is_resumed(class)).cloned()).collect();
        process.send(&Job::Suite { classes: classes.clone(), excluded, list_only });
        let (mut started, mut running, mut cause) = (BTreeSet::new(), None, None);
        let (mut reach, mut unfinished) = (None, None);
        while let Some(reply) = process.receive(super::launch::PATIENCE * PATIENCE_FACTOR)? {
            match reply {
                Reply::Class(class) => {
                    started.insert(class.clone());
                    running = Some(class);
                }
                Reply::Started(test) => unfinished = Some(test),
                Reply::Reach(of_next) => reach = Some(of_next),
                Reply::Result(result) => {
                    unfinished = None;
                    if let Some(reach) = reach.take().filter(|_| result.status == Status::Passed) {
                        self.add_reach(&result, running.as_deref(), reach);
                    }
                    self.record(result);
                }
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
        let reason = cause.unwrap_or_else(|| process.cause_of_death());
        if let Some(Execution { class, method, .. }) = unfinished {
            let top = top_level_of(&class).to_owned();
            let losses = *self.losses.entry(top.clone()).and_modify(|count| *count += 1).or_insert(1);
            if losses < MOST_LOSSES && classes.iter().any(|it| it.name == top) {
                self.record(SuiteResult { class, method, status: Status::Failed, reason });
                classes.retain(|it| it.name == top || !started.contains(&it.name));
                return Ok(classes);
            }
        }
        let given = classes.len();
        classes.retain(|class| !started.contains(&class.name));
        let class = match running {
            Some(class) if classes.len() < given => class,
            _ => classes.remove(0).name,
        };
        self.record(SuiteResult { class, method: String::new(), status: Status::Failed, reason });
        Ok(classes)
    }

    /// A test may report under a class that is nested in the suite's, or a member of it.
    fn add_reach(&mut self, test: &SuiteResult, running: Option<&str>, more: Reach) {
        let key = (test.class.clone(), test.method.clone());
        if let Some(CoveringTest { reach, .. }) = self.covering.get_mut(&key) {
            let (lines, effort) = (reach.lines.union(&more.lines), reach.effort.plus(more.effort));
            *reach = Reach { lines, effort, micros: reach.micros + more.micros };
            return;
        }
        let mut names = [&test.class, running.unwrap_or_default(), top_level_of(&test.class)].into_iter();
        let entry = names.find_map(|name| self.plan.classes.iter().find(|class| class.name == name));
        if let Some(entry) = entry.or(self.plan.classes.first()).cloned() {
            let (class, method) = key.clone();
            self.covering.insert(key, CoveringTest { entry, class, method, reach: more });
        }
    }

    fn record(&mut self, result: SuiteResult) {
        let key = (result.class.clone(), result.method.clone());
        if self.results.get(&key).is_none_or(|earlier| earlier.status < result.status) {
            self.results.insert(key, result);
        }
    }
}
