//! A guarded JVM between its jobs, and how it passes from one role to the next.
//!
//! To load and compile the libraries takes most of a JVM's start. So one that its worker is done with stays as a
//! spare, and the next role gets it with the module's classes loaded anew. That is not quite a fresh JVM, so a test
//! that fails in one is always given a fresh one too.

use super::Jvm;
use super::launch::{Launch, Swapped};
use super::mutator::MadeMutant;
use super::pool::locked;
use super::process::Process;
use super::protocol::{Job, MutantClass, PathText, Reply};
use crate::java::classes::{ClassIndex, can_be_restarted};
use crate::model::error::Result;
use crate::model::probe::WatchedCall;
use std::collections::{HashMap, HashSet};
use std::path::Path;
use std::sync::{Arc, Mutex};
use std::time::Duration;

/// A guarded JVM says each second that it lives, so this much silence means that it is frozen.
pub(super) const MOST_SILENCE: Duration = Duration::from_secs(90);

/// Not all of an abandoned class loader is ever freed.
const MOST_RELOADS: usize = 100;

/// What it takes for tests to meet no state that earlier runs left.
#[derive(Clone, Copy, Debug, Eq, Hash, PartialEq)]
pub enum Renewal {
    /// The module's classes are loaded anew, and Spring's contexts with them.
    Classes,
    Jvm,
}

impl Renewal {
    /// The least that may do for tests of these classes, by their internal names.
    pub fn for_tests<'a>(tests: impl IntoIterator<Item = &'a str>, classes: &ClassIndex) -> Renewal {
        if tests.into_iter().all(|it| can_be_restarted(it, classes)) {
            Renewal::Classes
        } else {
            Renewal::Jvm
        }
    }
}

pub(super) struct WarmJvm {
    pub process: Process,
    /// Whether no test has run in it yet, so that none can have left state behind.
    pub fresh: bool,
    /// Whether it has had another role.
    pub is_recycled: bool,
    pub ran_rows: bool,
    pub large_heap: bool,
    /// Whether a test has run in it that touches a file or a port.
    pub has_effects: bool,
    /// The number of the mutant that is at work.
    mutant: Option<usize>,
    /// For each class with mutants behind the switch, the class file that it has now.
    switched: HashMap<String, Arc<str>>,
    /// The tests that have run a batch on the real code, and so initialized its classes.
    pub primed: HashSet<String>,
    reloads: usize,
    pub situation: usize,
}

impl WarmJvm {
    pub fn new(process: Process, large_heap: bool) -> WarmJvm {
        let (ran_rows, has_effects, mutant, switched, primed) = Default::default();
        WarmJvm {
            process,
            fresh: true,
            is_recycled: false,
            ran_rows,
            large_heap,
            has_effects,
            mutant,
            switched,
            primed,
            reloads: 0,
            situation: 0,
        }
    }

    /// Nothing if that takes a new JVM. `swapped` is the folder of classes that it was started with.
    pub fn renewed(mut self, renewal: Renewal, jvm: &Jvm, swapped: &Path) -> Result<Option<WarmJvm>> {
        if renewal == Renewal::Jvm || !jvm.can_reload(&self) {
            return Ok(None);
        }
        self.reloads += 1;
        self.primed.clear();
        let own = PathText::all(jvm.own_class_path().chain([swapped]));
        Ok(self.obeys(&Job::Reload { own })?.then_some(self))
    }

    /// Says whether the JVM now has that code. If not, it must be given up.
    pub fn swap(&mut self, mutant: Option<&MadeMutant>) -> Result<bool> {
        let number = mutant.map(|mutant| mutant.number);
        if number == std::mem::replace(&mut self.mutant, number) {
            return Ok(true);
        }
        let mutant = mutant.cloned().map(|MadeMutant { class, number, is_switched, bytes }| {
            let is_there = self.switched.remove(&class).is_some_and(|now| Arc::ptr_eq(&now, &bytes));
            self.switched.extend(is_switched.then(|| (class.clone(), bytes.clone())));
            MutantClass { class, number, is_switched, bytes: (!is_there).then(|| bytes.to_string()) }
        });
        self.obeys(&Job::Swap { mutant })
    }

    pub fn obeys(&mut self, job: &Job) -> Result<bool> {
        self.process.send(job);
        Ok(matches!(self.process.receive(MOST_SILENCE)?, Some(Reply::Done)))
    }

    pub fn watch(&mut self, calls: &[WatchedCall]) {
        if !calls.is_empty() {
            self.process.send(&Job::Watch { calls: calls.to_vec() });
        }
    }
}

/// The latest comes last.
#[derive(Default)]
pub(super) struct Spares {
    idle: Mutex<Vec<WarmJvm>>,
    room: usize,
}

impl Spares {
    pub fn with_room_for(room: usize) -> Spares {
        Spares { idle: Mutex::default(), room }
    }

    pub fn end(&self) {
        locked(&self.idle).clear();
    }
}

impl Jvm {
    /// Ends it instead if it may hold a file or a port which another needs next.
    pub(super) fn keep_as_spare(&self, warm: WarmJvm) {
        let mut idle = locked(&self.spares.idle);
        if !warm.has_effects && self.can_reload(&warm) && idle.len() < self.spares.room {
            idle.push(warm);
        }
    }

    /// Nothing if there is no spare.
    pub(super) fn recycled(&self, swapped: Swapped) -> Result<Option<WarmJvm>> {
        let Some(mut warm) = locked(&self.spares.idle).pop() else { return Ok(None) };
        let own = PathText::all(self.own_class_path().chain([swapped.dir]));
        let is_fit = warm.swap(None)?
            && warm.process.empty_scratch().is_ok()
            && warm.obeys(&Job::Recycle { own, swapped: swapped.configuration() })?;
        let WarmJvm { process, large_heap, reloads, .. } = warm;
        let warm = WarmJvm { fresh: false, reloads: reloads + 1, ..WarmJvm::new(process, large_heap) };
        // What ran in it may have left state in a library.
        Ok(is_fit.then_some(WarmJvm { is_recycled: true, ran_rows: true, ..warm }))
    }

    /// For tests as they are written, with the generated ones in `dir`. A spare, if there is one and that will do.
    pub(super) fn for_written_tests(&self, dir: &Path, renewal: Renewal) -> Result<WarmJvm> {
        let swapped = Swapped { dir, are_probes: false };
        match (renewal == Renewal::Classes).then(|| self.recycled(swapped)).transpose()?.flatten() {
            Some(spare) => Ok(spare),
            None => {
                let launch = Launch { swapped: Some(swapped), large_heap: true, ..Launch::default() };
                Ok(WarmJvm::new(self.start(launch)?, true))
            }
        }
    }

    fn can_reload(&self, warm: &WarmJvm) -> bool {
        warm.reloads < MOST_RELOADS && !self.uses_module_path()
    }
}
