//! A warm JVM that runs tests as they are written, on the real code and on mutants.
//!
//! A mutant is blamed only for a test that passed on the real code just before, in the same JVM. So state
//! that an earlier mutant spoiled costs a JVM, and never a verdict.

use super::Jvm;
use super::mutator::MadeMutant;
use super::pool::locked;
use super::protocol::{Job, PathText, Reply};
use super::worker::{MOST_SILENCE, WarmJvm, end_of};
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
}

/// What all workers know of the tests.
#[derive(Default)]
pub struct Experience {
    /// By entry class.
    effects: Mutex<HashMap<String, Effects>>,
    unusable: Mutex<HashSet<String>>,
    /// Held while a test runs that touches a file or a port.
    turn: Mutex<()>,
}

pub struct RerunWorker {
    jvm: Jvm,
    dir: PathBuf,
    has_generated: bool,
    experience: Arc<Experience>,
    idle: Option<WarmJvm>,
    /// The tests that have passed on the real code in the idle JVM.
    passed: HashSet<String>,
}

#[derive(Default)]
struct RerunResult {
    statuses: BTreeMap<String, Status>,
    aborted: Option<End>,
    is_unloadable: bool,
}

impl Experience {
    pub fn permit(&self, entry: &TestClass, effects: &Effects) {
        locked(&self.effects).entry(entry.name.clone()).or_default().include(effects);
    }
}

impl Rerun<'_> {
    fn key(&self, method: &str) -> String {
        format!("{}#{method}", self.holder.unwrap_or(&self.entry.name))
    }
}

impl RerunResult {
    fn has_passed(&self, method: &str) -> bool {
        self.statuses.get(method) == Some(&Status::Passed) && self.statuses.get("") != Some(&Status::Failed)
    }

    fn reaction(self) -> Reaction {
        let failed = self.statuses.into_iter().rfind(|(_, status)| *status == Status::Failed);
        match (failed, self.aborted) {
            _ if self.is_unloadable => Reaction::Unloadable,
            (Some((method, _)), _) => Reaction::Fail(method),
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
            idle: None,
            passed: HashSet::new(),
        }
    }

    /// Tests that are not `likely_to_fail` spare themselves the real code, unless they do fail.
    pub fn react(&mut self, mutant: &MadeMutant, tests: &Rerun, likely_to_fail: bool) -> Result<Reaction> {
        let mut usable = tests.clone();
        usable.methods.retain(|method| !locked(&self.experience.unusable).contains(&tests.key(method)));
        let have_passed = usable.methods.iter().all(|it| self.passed.contains(&tests.key(it)));
        let first = (!likely_to_fail && have_passed).then(|| self.run(Some(mutant), &usable, false));
        let reaction = match first.transpose()?.map(RerunResult::reaction) {
            None | Some(Reaction::Fail(_)) => {
                self.keep_passing(&mut usable)?;
                self.run(Some(mutant), &usable, false)?.reaction()
            }
            Some(reaction) => reaction,
        };
        let is_partial = usable.methods.len() < tests.methods.len();
        Ok(if reaction == Reaction::Pass && is_partial { Reaction::Unsure } else { reaction })
    }

    /// A test that does not pass on the real code gets another chance in a fresh JVM.
    fn keep_passing(&mut self, tests: &mut Rerun) -> Result<()> {
        let mut result = self.run(None, tests, false)?;
        if !tests.methods.iter().all(|method| result.has_passed(method)) {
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
        warm.process.send(&Job::Rerun {
            entry: tests.entry.clone(),
            holder: tests.holder.map(str::to_owned),
            methods: tests.methods.iter().map(|method| method.to_string()).collect(),
            dir: self.has_generated.then(|| PathText::of(&self.dir)),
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
                Some(Reply::Reran { aborted, effects }) => {
                    result.aborted = aborted;
                    experience.permit(tests.entry, &effects);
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

    fn start(&self) -> Result<WarmJvm> {
        let mut process = self.jvm.start_unprobed(&self.dir)?;
        // It shows whether Jupiter's plain tests may be called without a launch. Generated ones never are.
        if !self.has_generated {
            process.send(&Job::WarmUp);
        }
        Ok(WarmJvm::new(process, true))
    }
}
