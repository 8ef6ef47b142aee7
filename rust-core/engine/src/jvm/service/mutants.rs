//! A module's mutants, and workers that run tests on them.

use super::in_parallel;
use super::progress::Progress;
use crate::jvm::mutator::{MadeMutant, Mutator};
use crate::jvm::pool::locked;
use crate::jvm::rerun::{Experience, RerunWorker};
use crate::jvm::{JvmPool, Reaction, Renewal, Rerun, WarmReaction};
use crate::model::error::{Error, Result};
use crate::model::event::Listener;
use crate::model::key::{Key, key_of};
use crate::model::mutant::{Mutant, MutantId, Survivor};
use crate::model::reason::{Reason, Skip};
use crate::model::suite::TestClass;
use crate::model::trial::Effects;
use crate::store::cache::Cache;
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use std::collections::{HashMap, HashSet};
use std::hash::Hash;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, OnceLock};

/// Serves one module.
pub struct MutantService<'a> {
    pub jvms: &'a JvmPool,
    pub cache: &'a Cache<'a>,
    listener: &'a dyn Listener,
    /// Binary names.
    classes: Vec<String>,
    /// Of all but the tests.
    key: Key,
    bundles: Mutex<Bundles>,
    listed: OnceLock<Result<std::result::Result<MutantList, Reason>>>,
    experience: Arc<Experience>,
    /// Those that run the suite's tests stay warm from one call to the next.
    idle: Mutex<Vec<RerunWorker>>,
    /// How many mutants ran, and how many the cache answered for.
    counts: Mutex<(usize, usize)>,
    behind_state: Mutex<HashSet<MutantId>>,
}

/// Mutants' classes. Those of one class that are expected together are made when the first is needed.
struct Bundles {
    mutator: Mutator,
    /// Each with those that it is to be made with.
    expected: HashMap<MutantId, Arc<[MutantId]>>,
    /// Nothing for one that PIT cannot write.
    made: HashMap<MutantId, Option<MadeMutant>>,
}

#[derive(Default, Deserialize, Serialize)]
struct MutantList {
    mutants: Vec<Mutant>,
    /// Each class that PIT could not read, with the reason.
    refused: Vec<(String, String)>,
}

/// Asks how tests answer mutants, while a worker is given to it.
pub struct Judge<'a> {
    pub service: &'a MutantService<'a>,
    worker: &'a mut RerunWorker,
    progress: &'a Progress<'a>,
    latest: Option<(MutantId, Option<MadeMutant>)>,
}

impl<'a> MutantService<'a> {
    /// `other_homes` may hold a JDK that is recent enough for PIT.
    pub fn new(
        classes: Vec<String>,
        key: Key,
        other_homes: Vec<PathBuf>,
        jvms: &'a JvmPool,
        cache: &'a Cache<'a>,
        listener: &'a dyn Listener,
    ) -> MutantService<'a> {
        let mutator = Mutator::new(&jvms.jvm, other_homes);
        let bundles = Mutex::new(Bundles { mutator, expected: HashMap::new(), made: HashMap::new() });
        let (listed, experience, idle, counts, behind_state) = Default::default();
        MutantService {
            jvms,
            cache,
            listener,
            classes,
            key,
            bundles,
            listed,
            experience,
            idle,
            counts,
            behind_state,
        }
    }

    /// All of them, with the filtered ones, by class and line; or why none can be made.
    pub fn mutants(&self) -> Result<std::result::Result<&[Mutant], &Reason>> {
        let listed = self.listed.get_or_init(|| self.list(&self.classes)).as_ref().map_err(Clone::clone)?;
        Ok(listed.as_ref().map(|list| &list.mutants[..]))
    }

    pub fn skipped_classes(&self) -> Vec<Skip> {
        let refused = self.listed.get().into_iter().flatten().flatten().flat_map(|list| &list.refused);
        refused.map(|(class, why)| Skip::new(class, Reason::NoMutants(why.clone()))).collect()
    }

    /// Of these classes of siblings. None where they cannot be made.
    pub fn mutants_of(&self, classes: &[String]) -> Result<Vec<Mutant>> {
        Ok(self.list(classes)?.unwrap_or_default().mutants)
    }

    fn list(&self, classes: &[String]) -> Result<std::result::Result<MutantList, Reason>> {
        let key = key_of(&("mutants", self.key, classes, &self.jvms.jvm.layout.module.pit));
        if let Some(known) = self.cache.get(key) {
            return Ok(Ok(known));
        }
        let mut list = MutantList::default();
        for class in classes {
            match locked(&self.bundles).mutator.find(class) {
                Ok(Ok(found)) => list.mutants.extend(found),
                Ok(Err(why)) => list.refused.push((class.clone(), why)),
                Err(Error::Worker(why)) => {
                    return Ok(Err(Reason::NoMutants(why.lines().next().unwrap_or_default().to_owned())));
                }
                Err(other) => return Err(other),
            }
        }
        if let Some((_, why)) = list.refused.first().filter(|_| list.mutants.is_empty()) {
            return Ok(Err(Reason::NoMutants(why.clone())));
        }
        list.mutants.sort_by(|a, b| (&a.id.class, a.line, &a.id).cmp(&(&b.id.class, b.line, &b.id)));
        self.cache.put(key, &list).map(|()| Ok(list))
    }

    /// A worker can take those of one class in one go. They must stand together.
    pub fn expect(&self, ids: &[&MutantId]) {
        for of_class in ids.chunk_by(|a, b| a.class == b.class) {
            let together: Arc<[MutantId]> = of_class.iter().copied().cloned().collect();
            locked(&self.bundles).expected.extend(together.iter().map(|id| (id.clone(), together.clone())));
        }
    }

    /// For the trials of test cases.
    pub fn expect_survivors(&self, survivors: &[Survivor]) {
        self.expect(&Vec::from_iter(survivors.iter().map(Survivor::id)));
        locked(&self.behind_state)
            .extend(survivors.iter().filter(|it| it.is_behind_state).map(|it| it.id().clone()));
    }

    pub(super) fn is_behind_state(&self, id: &MutantId) -> bool {
        locked(&self.behind_state).contains(id)
    }

    /// Frees the memory of mutants that will not run again.
    pub fn forget(&self, ids: &[&MutantId]) {
        let Bundles { expected, made, .. } = &mut *locked(&self.bundles);
        for id in ids {
            expected.remove(*id);
            made.remove(*id);
        }
    }

    pub(super) fn make(&self, id: &MutantId) -> Result<Option<MadeMutant>> {
        let Bundles { mutator, expected, made } = &mut *locked(&self.bundles);
        if !made.contains_key(id) {
            let together = expected.get(id).cloned().unwrap_or_else(|| [id.clone()].into());
            made.extend(together.iter().cloned().zip(mutator.make(&together)?));
        }
        Ok(made[id].clone())
    }

    pub fn counts(&self) -> (usize, usize) {
        *locked(&self.counts)
    }

    pub fn count_as_cached(&self, mutants: usize) {
        locked(&self.counts).1 += mutants;
    }

    /// Of this and the main code.
    pub fn key_with(&self, more: &impl Hash) -> Key {
        key_of(&(self.key, more))
    }

    /// Lists them, and has PIT's JVM start even if the cache knows the list.
    pub fn warm_up(&self) {
        if self.mutants().is_ok_and(|all| all.is_ok_and(|all| !all.is_empty())) {
            locked(&self.bundles).mutator.warm_up();
        }
    }

    pub fn end_mutator(&self) {
        locked(&self.bundles).mutator.end();
    }

    pub fn release_workers(&self) {
        locked(&self.idle).drain(..).for_each(RerunWorker::release);
    }

    /// For tests that are known to have these effects.
    pub fn permit(&self, entry: &TestClass, effects: &Effects) {
        self.experience.permit(entry, effects);
    }

    /// Has `work` take each item that the cache does not know. An item comes with the key of all that its result
    /// depends on beside the main code, and with its number of mutants. `generated` gives the folder of generated
    /// classes, and is asked only if there is work.
    pub fn each<I: Send, R: DeserializeOwned + Send + Serialize>(
        &self,
        label: &str,
        items: Vec<(Key, usize, I)>,
        generated: impl FnOnce() -> Result<Option<PathBuf>>,
        work: impl Fn(I, &mut Judge) -> Result<R> + Sync,
    ) -> Result<Vec<R>> {
        let (mut results, mut open, mut size) = (Vec::new(), Vec::new(), 0);
        for (position, (key, mutants, item)) in items.into_iter().enumerate() {
            let key = self.key_with(&key);
            results.push(self.cache.get(key));
            if results[position].is_none() {
                open.push((position, key, item));
                size += mutants;
            } else {
                self.count_as_cached(mutants);
            }
        }
        locked(&self.counts).0 += size;
        if !open.is_empty() {
            self.jvms.make_way();
            let progress = Progress::new(label, size, self.listener);
            let generated = generated()?;
            let mut workers = self.workers(generated.as_deref());
            let done = in_parallel(&mut workers, open, |worker, (position, key, item)| {
                let result =
                    work(item, &mut Judge { service: self, worker, progress: &progress, latest: None })?;
                self.cache.put(key, &result).map(|()| (position, result))
            })?;
            match generated {
                Some(_) => workers.into_iter().for_each(RerunWorker::release),
                None => locked(&self.idle).extend(workers),
            }
            done.into_iter().for_each(|(position, result)| results[position] = Some(result));
        }
        Ok(results.into_iter().flatten().collect())
    }

    fn workers(&self, generated: Option<&Path>) -> Vec<RerunWorker> {
        let worker = |_| RerunWorker::new(&self.jvms.jvm, generated, &self.experience);
        let mut workers =
            if generated.is_some() { Vec::new() } else { std::mem::take(&mut *locked(&self.idle)) };
        workers.extend((workers.len()..self.jvms.size).map(worker));
        workers
    }
}

impl Judge<'_> {
    pub fn react(&mut self, mutant: &MutantId, tests: &Rerun) -> Result<WarmReaction> {
        match self.made(mutant)? {
            Some(made) => self.worker.react(&made, tests),
            None => Ok(WarmReaction { reaction: Reaction::Unloadable, stale: vec![], unrepeatable: vec![] }),
        }
    }

    pub fn react_anew(
        &mut self,
        mutant: &MutantId,
        launches: &[Rerun],
        near: &[Rerun],
        least: Renewal,
    ) -> Result<Reaction> {
        self.made(mutant)?
            .map_or(Ok(Reaction::Unloadable), |it| self.worker.react_anew(&it, launches, near, least))
    }

    fn made(&mut self, mutant: &MutantId) -> Result<Option<MadeMutant>> {
        let is_new = self.latest.as_ref().is_none_or(|(id, _)| id != mutant);
        if is_new {
            self.latest = Some((mutant.clone(), self.service.make(mutant)?));
        }
        self.progress.advance(usize::from(is_new));
        Ok(self.latest.as_ref().and_then(|(_, made)| made.clone()))
    }
}
