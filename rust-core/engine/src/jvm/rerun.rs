//! A warm JVM that runs tests as they are written, on the real code and on mutants.
//!
//! A mutant is blamed only for a test that passes on the real code before and afterwards, and is cleared only by
//! one that ran its changed code. Where state from earlier runs may have decided, the tests start anew.

use super::Jvm;
use super::launch::PATIENCE;
use super::mutator::MadeMutant;
use super::pool::locked;
use super::protocol::{Job, Reply};
use super::warm::{MOST_SILENCE, Renewal, WarmJvm};
use super::worker::end_of;
use crate::model::effort::Effort;
use crate::model::error::Result;
use crate::model::outcome::End;
use crate::model::suite::{Status, TestClass};
use crate::model::trial::Effects;
use std::collections::{BTreeMap, HashMap, HashSet};
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex};

/// A mutant hangs if it takes this much, and this many times what its tests do.
const LEAST_LIMIT_STEPS: u64 = 5_000_000;
const LEAST_LIMIT_BYTES: u64 = 256 << 20;
const LEAST_LIMIT_MICROS: u64 = 2_000_000;
const LIMIT_FACTOR: u64 = 10;
/// What classes and containers may allocate as they start.
const BYTES_TO_START: u64 = 16 << 30;

/// Tests of one class, to run in one launch of their framework.
#[derive(Clone)]
pub struct Rerun<'a> {
    pub entry: &'a TestClass,
    /// The class that the tests report under, if that matters.
    pub holder: Option<&'a str>,
    pub methods: Vec<&'a str>,
    /// All of the class that may be asked for, so that one fresh JVM learns what they write.
    pub kin: &'a [&'a str],
    /// What they take on the real code.
    pub effort: Effort,
    pub micros: u64,
}

/// How tests answer a mutant.
#[derive(Debug, PartialEq)]
pub enum Reaction {
    Pass,
    /// By an assertion or an exception, in this method. Empty for the class as a whole.
    Fail(String),
    /// It hung, ended its JVM or exhausted memory.
    Stop,
    Blocked,
    /// Those that pass on the real code pass on the mutant too, but some do not.
    Unsure,
    Unloadable,
    /// They pass, and not even a new JVM has them run its line.
    Unrun,
}

/// How tests answer a mutant in a JVM that has run them before.
pub struct WarmReaction {
    pub reaction: Reaction,
    /// Those that passed without running its changed code, as when a cache answers for it.
    pub stale: Vec<String>,
    /// Those that were left out, since they pass only once in a JVM.
    pub unrepeatable: Vec<String>,
}

/// The keys of some tests, in the order in which they run.
type Series = (Renewal, Vec<String>);

/// What all workers know of the tests.
#[derive(Default)]
pub struct Experience {
    /// By entry class.
    effects: Mutex<HashMap<String, Effects>>,
    unusable: Mutex<HashSet<String>>,
    unrepeatable: Mutex<HashSet<String>>,
    /// Those that new classes do not start anew, since a library keeps their state.
    needs_jvm: Mutex<HashSet<String>>,
    /// For each series of tests that has started anew on the real code, those that passed.
    passing_anew: Mutex<HashMap<Series, HashSet<String>>>,
    /// Held while a test runs that touches a file or a port.
    turn: Mutex<()>,
}

pub struct RerunWorker {
    jvm: Jvm,
    dir: PathBuf,
    has_generated: bool,
    experience: Arc<Experience>,
    /// What its next JVM must have undergone. Only its first may be a spare.
    next_start: Renewal,
    idle: Option<WarmJvm>,
    /// The tests that have passed on the real code in the idle JVM.
    passed: HashSet<String>,
}

#[derive(Default)]
struct RerunResult {
    statuses: BTreeMap<String, Status>,
    aborted: Option<End>,
    is_unloadable: bool,
    missing: Vec<String>,
    ran_line: bool,
}

impl Experience {
    pub fn permit(&self, entry: &TestClass, effects: &Effects) {
        locked(&self.effects).entry(entry.name.clone()).or_default().include(effects);
    }
}

impl Rerun<'_> {
    fn key(&self, method: &str) -> String {
        format!("{}/{}#{method}", self.entry.name, self.holder.unwrap_or_default())
    }

    /// Only the tests whose keys are `wanted`.
    fn with(&self, wanted: impl Fn(&String) -> bool) -> Self {
        let methods = self.methods.iter().copied().filter(|method| wanted(&self.key(method)));
        Rerun { methods: methods.collect(), ..self.clone() }
    }

    /// With room for its classes and containers to start.
    fn cold(&self) -> Self {
        let effort = Effort { allocated: BYTES_TO_START / LIMIT_FACTOR, ..self.effort };
        Rerun { effort, micros: self.micros + PATIENCE.as_micros() as u64 / LIMIT_FACTOR, ..self.clone() }
    }

    fn keys(&self) -> impl Iterator<Item = String> {
        self.methods.iter().map(|method| self.key(method))
    }
}

impl RerunResult {
    fn has_passed(&self, method: &str) -> bool {
        self.statuses.get(method) == Some(&Status::Passed) && self.statuses.get("") != Some(&Status::Failed)
    }

    fn has_passed_all(&self, tests: &Rerun) -> bool {
        tests.methods.iter().all(|method| self.has_passed(method))
    }

    fn reaction(&self) -> Reaction {
        let failed = self.statuses.iter().rfind(|(_, status)| **status == Status::Failed);
        match (failed, &self.aborted) {
            _ if self.is_unloadable => Reaction::Unloadable,
            (Some((method, _)), _) => Reaction::Fail(method.clone()),
            (None, Some(End::Blocked(_))) => Reaction::Blocked,
            (None, Some(_)) => Reaction::Stop,
            (None, None) => Reaction::Pass,
        }
    }
}

impl RerunWorker {
    /// `generated` holds the classes of generated tests. Its JVM starts on first use.
    pub fn new(jvm: &Jvm, generated: Option<&Path>, experience: &Arc<Experience>) -> Self {
        RerunWorker {
            jvm: jvm.clone(),
            dir: generated.map_or_else(|| jvm.layout.work_dir.join("no-classes"), Path::to_owned),
            has_generated: generated.is_some(),
            experience: experience.clone(),
            next_start: Renewal::Classes,
            idle: None,
            passed: HashSet::new(),
        }
    }

    /// Leaves its JVM to another role.
    pub fn release(self) {
        self.idle.into_iter().for_each(|warm| self.jvm.keep_as_spare(warm));
    }

    pub fn react(&mut self, mutant: &MadeMutant, tests: &Rerun) -> Result<WarmReaction> {
        let mut usable = tests.clone();
        let mut result = self.run_usable(mutant, &mut usable)?;
        if let Some(accusers) = accusers(&result, &usable)
            && !self.run(None, &accusers, false)?.has_passed_all(&accusers)
        {
            // Either the mutant has spoiled this JVM, or the tests have.
            self.find_unrepeatable(&usable)?;
            result = self.run_usable(mutant, &mut usable)?;
            if result.reaction() != Reaction::Pass {
                self.end();
            }
        }
        let is_unrepeatable = |it: &&&str| locked(&self.experience.unrepeatable).contains(&tests.key(it));
        let unrepeatable =
            Vec::from_iter(tests.methods.iter().filter(is_unrepeatable).map(|it| it.to_string()));
        let is_partial = usable.methods.len() + unrepeatable.len() < tests.methods.len();
        let reaction = match result.reaction() {
            Reaction::Pass if is_partial => Reaction::Unsure,
            reaction => reaction,
        };
        Ok(WarmReaction { reaction, stale: result.missing, unrepeatable })
    }

    /// Leaves in `tests` those that pass on the real code in this JVM, and runs them on the mutant.
    fn run_usable(&mut self, mutant: &MadeMutant, tests: &mut Rerun) -> Result<RerunResult> {
        for unfit in [&self.experience.unusable, &self.experience.unrepeatable] {
            *tests = tests.with(|key| !locked(unfit).contains(key));
        }
        if !tests.keys().all(|key| self.passed.contains(&key)) {
            self.keep_passing(tests)?;
        }
        self.run(Some(mutant), tests, false)
    }

    fn find_unrepeatable(&mut self, tests: &Rerun) -> Result<()> {
        self.end();
        let mut passing = tests.clone();
        self.keep_passing(&mut passing)?;
        let again = self.run(None, &passing, false)?;
        let failing = passing.methods.iter().filter(|method| !again.has_passed(method));
        locked(&self.experience.unrepeatable).extend(failing.map(|method| tests.key(method)));
        Ok(())
    }

    /// Runs the launches one after another with the mutant at work from the start, as a build would. Those that are
    /// only `near` it count as far as they pass on the real code.
    pub fn react_anew(
        &mut self,
        mutant: &MadeMutant,
        launches: &[Rerun],
        near: &[Rerun],
        least: Renewal,
    ) -> Result<Reaction> {
        let unusable = locked(&self.experience.unusable).clone();
        let owed =
            HashSet::from_iter(launches.iter().flat_map(Rerun::keys).filter(|key| !unusable.contains(key)));
        let all = Vec::from_iter(
            launches.iter().chain(near).map(|it| it.cold().with(|key| !unusable.contains(key))),
        );
        let needs_jvm = least == Renewal::Jvm || !locked(&self.experience.needs_jvm).is_disjoint(&owed);
        if !needs_jvm && let Some(reaction) = self.try_anew(mutant, &all, &owed, Renewal::Classes)? {
            // What the mutant has initialized must not outlast it.
            return self.renew(Renewal::Classes).map(|()| reaction);
        }
        let reaction = self.try_anew(mutant, &all, &owed, Renewal::Jvm)?;
        self.renew(Renewal::Jvm).map(|()| reaction.unwrap_or(Reaction::Unrun))
    }

    /// Nothing if state may still have decided. `owed` are the keys of the tests that must have their say.
    fn try_anew(
        &mut self,
        mutant: &MadeMutant,
        launches: &[Rerun],
        owed: &HashSet<String>,
        renewal: Renewal,
    ) -> Result<Option<Reaction>> {
        let series = (renewal, Vec::from_iter(launches.iter().flat_map(Rerun::keys)));
        let known = locked(&self.experience.passing_anew).get(&series).cloned();
        let passing = known.map_or_else(|| self.passing_anew(launches, renewal), Ok)?;
        locked(&self.experience.passing_anew).insert(series, passing.clone());
        if !passing.is_superset(owed) && renewal == Renewal::Classes {
            return Ok(None);
        }
        let usable = Vec::from_iter(launches.iter().map(|tests| tests.with(|key| passing.contains(key))));
        self.renew(renewal)?;
        let mut ran_line = false;
        for (position, tests) in usable.iter().enumerate() {
            let result = self.run(Some(mutant), tests, false)?;
            ran_line |= result.ran_line;
            if let Some(accusers) = accusers(&result, tests).filter(|_| renewal == Renewal::Classes) {
                let afterwards = self.passing_anew(&usable[..=position], renewal)?;
                if !accusers.keys().all(|key| afterwards.contains(&key)) {
                    locked(&self.experience.needs_jvm).extend(accusers.keys());
                    return Ok(None);
                }
            }
            if result.reaction() != Reaction::Pass {
                return Ok(Some(result.reaction()));
            }
        }
        Ok(if passing.is_superset(owed) {
            ran_line.then_some(Reaction::Pass)
        } else {
            Some(Reaction::Unsure)
        })
    }

    /// The keys of the tests that pass on the real code.
    fn passing_anew(&mut self, launches: &[Rerun], renewal: Renewal) -> Result<HashSet<String>> {
        self.renew(renewal)?;
        let mut passing = HashSet::new();
        for tests in launches {
            let result = self.run(None, tests, renewal == Renewal::Jvm)?;
            // What aborts a launch need not lie in any of its tests.
            let passed = tests.methods.iter().filter(|it| result.has_passed(it) && result.aborted.is_none());
            passing.extend(passed.map(|method| tests.key(method)));
        }
        Ok(passing)
    }

    fn renew(&mut self, renewal: Renewal) -> Result<()> {
        self.passed.clear();
        self.next_start = Renewal::Jvm;
        let renewed = self.idle.take().map(|warm| warm.renewed(renewal, &self.jvm, &self.dir));
        renewed.transpose().map(|warm| self.idle = warm.flatten())
    }

    /// A test that does not pass on the real code gets another chance in a fresh JVM.
    fn keep_passing(&mut self, tests: &mut Rerun) -> Result<()> {
        let mut result = self.run(None, tests, false)?;
        if !result.has_passed_all(tests) {
            self.end();
            if matches!(result.aborted, Some(End::Blocked(_))) && tests.kin.len() > tests.methods.len() {
                self.run(None, &Rerun { methods: tests.kin.to_vec(), ..tests.clone() }, true)?;
            }
            result = self.run(None, tests, true)?;
        }
        // An abort ends the whole launch, and the tests that follow the culprit have done nothing wrong.
        if result.aborted.is_some() && tests.methods.len() > 1 {
            for method in tests.methods.clone() {
                let alone = Rerun { methods: vec![method], ..tests.clone() };
                if !result.has_passed(method) && !self.run(None, &alone, true)?.has_passed(method) {
                    locked(&self.experience.unusable).insert(tests.key(method));
                    tests.methods.retain(|other| *other != method);
                }
            }
            result = self.run(None, tests, true)?;
        }
        let (passing, failing): (Vec<&str>, Vec<&str>) =
            tests.methods.iter().partition(|it| result.has_passed(it));
        locked(&self.experience.unusable).extend(failing.iter().map(|method| tests.key(method)));
        self.passed.extend(passing.iter().map(|method| tests.key(method)));
        tests.methods = passing;
        Ok(())
    }

    fn end(&mut self) {
        self.idle = None;
        self.passed.clear();
    }

    fn run(&mut self, mutant: Option<&MadeMutant>, tests: &Rerun, is_trusted: bool) -> Result<RerunResult> {
        let mut result = RerunResult::default();
        if tests.methods.is_empty() {
            return Ok(result);
        }
        let mut warm = self.idle.take().map_or_else(|| self.start(), Ok)?;
        if !warm.swap(mutant)? {
            self.end();
            return Ok(RerunResult { is_unloadable: mutant.is_some(), ..result });
        }
        let experience = self.experience.clone();
        let permitted = locked(&experience.effects).get(&tests.entry.name).cloned().unwrap_or_default();
        let _turn = (is_trusted || !permitted.is_empty()).then(|| locked(&experience.turn));
        warm.has_effects |= !permitted.is_empty();
        warm.process.send(&Job::Rerun {
            entry: tests.entry.clone(),
            holder: tests.holder.map(str::to_owned),
            methods: tests.methods.iter().map(|method| method.to_string()).collect(),
            permitted,
            is_trusted,
            limit_micros: LEAST_LIMIT_MICROS + tests.micros * LIMIT_FACTOR,
            limit_steps: LEAST_LIMIT_STEPS + tests.effort.steps * LIMIT_FACTOR,
            limit_bytes: LEAST_LIMIT_BYTES + tests.effort.allocated * LIMIT_FACTOR,
        });
        loop {
            match warm.process.receive(MOST_SILENCE)? {
                Some(Reply::Result(test)) => {
                    // Some rows of a table may be skipped, and the test still tell much.
                    let known = result.statuses.entry(test.method).or_insert(test.status);
                    if *known != Status::Failed && test.status != Status::Skipped {
                        *known = test.status;
                    }
                }
                Some(Reply::Reran { aborted, effects, missing, ran_line }) => {
                    (result.aborted, result.missing, result.ran_line) = (aborted, missing, ran_line);
                    experience.permit(tests.entry, &effects);
                    warm.has_effects |= !effects.is_empty();
                }
                Some(Reply::Done) => break self.idle = Some(warm),
                Some(Reply::Retired) => break self.end(),
                Some(other) => return Err(other.unexpected()),
                None => {
                    result.aborted.get_or_insert(end_of(&mut warm.process));
                    break self.end();
                }
            }
        }
        Ok(result)
    }

    fn start(&mut self) -> Result<WarmJvm> {
        let renewal = std::mem::replace(&mut self.next_start, Renewal::Jvm);
        let mut warm = self.jvm.for_written_tests(&self.dir, renewal)?;
        // It shows whether Jupiter's plain tests may be called without a launch. Generated ones never are.
        if !self.has_generated {
            warm.process.send(&Job::WarmUp);
        }
        Ok(warm)
    }
}

/// The tests that must pass on the real code for the mutant to be blamed. Nothing if none blames it.
fn accusers<'a>(result: &RerunResult, tests: &Rerun<'a>) -> Option<Rerun<'a>> {
    let mut accusers = tests.clone();
    match result.reaction() {
        Reaction::Fail(method) => accusers.methods.retain(|it| method.is_empty() || *it == method),
        Reaction::Stop => {}
        _ => return None,
    }
    Some(accusers)
}
