//! Runs the project's own tests, as its build would.

use super::Jvm;
use super::launch::Launch;
use super::protocol::{Execution, Job, Reply};
use crate::model::error::Result;
use crate::model::ids::TestId;
use crate::model::names::top_level_of;
use crate::model::observation::Sighting;
use crate::model::points::Lines;
use crate::model::suite::{CoveringTest, Framework, Reach, Status, SuitePart, SuiteResult, TestClass};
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

impl Jvm {
    pub fn run_suite(&self, plan: SuitePlan) -> Result<SuitePart> {
        Ok(SuitePart::joined(self.run_suite_by_class(plan)?.into_values()))
    }

    /// By the names of the plan's classes. Each part is yet to be [joined](SuitePart::joined).
    pub fn run_suite_by_class(&self, plan: SuitePlan) -> Result<BTreeMap<String, SuitePart>> {
        Ok(self.run_whole(plan)?.parts)
    }

    /// What the tests told, in the order that they did.
    pub fn sightings(&self, plan: SuitePlan) -> Result<Vec<Sighting>> {
        Ok(self.run_whole(plan)?.sightings)
    }

    fn run_whole<'a>(&'a self, plan: SuitePlan<'a>) -> Result<Suite<'a>> {
        let classes = plan.classes.iter().map(|class| (&*class.name, class)).collect();
        let settings = &self.layout.module.test;
        let forks = settings.fork_per_class && settings.suite_files.is_empty() && !plan.list_only;
        let shares = plan.classes.chunks(if forks { 1 } else { usize::MAX });
        let (parts, losses, sightings) = Default::default();
        let mut suite = Suite { jvm: self, plan, classes, parts, losses, sightings };
        for mut remaining in shares.map(<[_]>::to_vec) {
            while !remaining.is_empty() {
                remaining = suite.run_in_one_jvm(remaining)?;
            }
        }
        for part in suite.parts.values_mut() {
            let set_up = Lines::union_of(part.classes.values().map(|class| &class.set_up.lines));
            part.covering.iter_mut().for_each(|test| test.reach.lines = test.reach.lines.union(&set_up));
        }
        Ok(suite)
    }
}

/// A class whose tests have ended this many JVMs fails as a whole.
const MOST_LOSSES: usize = 4;

struct Suite<'a> {
    jvm: &'a Jvm,
    plan: SuitePlan<'a>,
    classes: BTreeMap<&'a str, &'a TestClass>,
    parts: BTreeMap<String, SuitePart>,
    /// For each class, how many JVMs its tests have ended.
    losses: BTreeMap<String, usize>,
    sightings: Vec<Sighting>,
}

impl<'a> Suite<'a> {
    /// Gives the classes that are left for another JVM, which has fewer tests to run than this one had.
    fn run_in_one_jvm(&mut self, mut classes: Vec<TestClass>) -> Result<Vec<TestClass>> {
        let SuitePlan { coverage, agent_argument, list_only, .. } = self.plan;
        let mut process = self.jvm.start(Launch { coverage, agent_argument, ..Launch::default() })?;
        let excluded = self.plan.excluded.iter().map(TestId::class_and_method);
        let excluded = excluded.map(|(class, method)| (class.to_owned(), method.to_owned()));
        let is_resumed = |class: &str| self.losses.contains_key(top_level_of(class));
        let done = self.parts.values().flat_map(|part| &part.results).filter(|it| is_resumed(&it.class));
        let excluded = excluded.chain(done.map(|it| (it.class.clone(), it.method.clone()))).collect();
        process.send(&Job::Suite { classes: classes.clone(), excluded, list_only });
        let (mut started, mut running, mut cause) = (BTreeSet::new(), None, None);
        let (mut reach, mut unfinished) = (None, None);
        // Of the plan's classes, the one that started last.
        let mut entry = self.classes[&*classes[0].name];
        while let Some(reply) = process.receive(super::launch::PATIENCE * PATIENCE_FACTOR)? {
            match reply {
                Reply::Class(class) => {
                    if started.insert(class.clone()) {
                        entry = self.classes.get(&*class).unwrap_or(&entry);
                    }
                    running = Some(class);
                }
                Reply::Started(test) => unfinished = Some(test),
                Reply::Sighting(sighting) => self.sightings.push(sighting),
                Reply::Reach(of_next) => reach = Some(of_next),
                Reply::Result(result) => {
                    unfinished = None;
                    let reach = reach.take().filter(|_| result.status == Status::Passed);
                    self.record(result, reach, entry);
                }
                Reply::Branches(taken) => {
                    let part = self.part(entry);
                    part.branches = part.branches.union(&taken);
                }
                Reply::Entered(entered) => self.part(entry).entered.extend(entered),
                Reply::ClassReach(more) => {
                    self.part(entry).classes.entry(entry.name.clone()).or_default().include(&more)
                }
                Reply::Aborted(reason) => cause = Some(reason),
                Reply::Retired => {}
                Reply::Done => {
                    process.close(SHUTDOWN_HOOK_TIME);
                    return Ok(Vec::new());
                }
                other => return Err(other.unexpected()),
            }
        }
        self.part(entry).ended_a_jvm = true;
        let reason = cause.unwrap_or_else(|| process.cause_of_death());
        if let Some(Execution { class, method, .. }) = unfinished {
            let top = top_level_of(&class).to_owned();
            let losses = *self.losses.entry(top.clone()).and_modify(|count| *count += 1).or_insert(1);
            if losses < MOST_LOSSES && classes.iter().any(|it| it.name == top) {
                self.record(SuiteResult { class, method, status: Status::Failed, reason }, None, entry);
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
        let failure = SuiteResult { class, method: String::new(), status: Status::Failed, reason };
        self.record(failure, None, entry);
        Ok(classes)
    }

    fn part(&mut self, entry: &TestClass) -> &mut SuitePart {
        self.parts.entry(entry.name.clone()).or_default()
    }

    /// A test may report under a class that is nested in the running one, or a member of it. A class that is
    /// disabled or will not load reports without having started, and Jupiter may run several at once.
    fn record(&mut self, result: SuiteResult, reach: Option<Reach>, running: &'a TestClass) {
        let named = |class: &str| self.classes.get(class).copied();
        let outer = named(top_level_of(&result.class))
            .filter(|it| reach.is_none() || it.framework == Framework::Jupiter);
        let entry = named(&result.class).or(outer).unwrap_or(running);
        let (class, method, part) = (result.class.clone(), result.method.clone(), self.part(entry));
        match (reach, part.covering.last_mut().filter(|it| it.class == class && it.method == method)) {
            (Some(more), Some(same)) => same.reach.include(&more),
            (Some(reach), None) => {
                part.covering.push(CoveringTest { entry: entry.clone(), class, method, reach })
            }
            (None, _) => {}
        }
        part.results.push(result);
    }
}
