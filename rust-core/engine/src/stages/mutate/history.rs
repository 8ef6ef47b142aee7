//! What earlier runs made of each mutant of the same main code, and how long that stands while tests come and go.
//!
//! A detected mutant stays so while its detectors are there. Any other is judged again once other tests reach it.

use super::suite::{Covering, Ruling};
use crate::jvm::service::MutantService;
use crate::model::error::Result;
use crate::model::key::{Key, key_of};
use crate::model::mutant::{Fate, Mutant};
use rayon::prelude::*;
use std::collections::{BTreeMap, HashSet};

/// By the key of a mutant's id: its ruling, and unless it is detected, the key of the tests that reached it.
type History = BTreeMap<u64, (Ruling, Option<Key>)>;

/// `judge_open` gets the mutants whose ruling does not stand.
pub fn judge(
    suite: &Covering,
    mutants: &[&Mutant],
    service: &MutantService,
    judge_open: impl FnOnce(&[&Mutant]) -> Result<Vec<Option<Ruling>>>,
) -> Result<Vec<Option<Ruling>>> {
    let (key, name) = (service.key_with(&("history", suite.work)), |it: &Mutant| key_of(&it.id).short());
    let mut history: History = service.cache.get(key).unwrap_or_default();
    let keys = suite.keys_of(&Vec::from_iter(suite.tests));
    let (present, initial) = (HashSet::<&Key>::from_iter(&keys), suite.run.initial_lines());
    let reach = |mutant: &Mutant, ruling: &Ruling| {
        // What is computed once may be used by any test.
        let is_once = ruling.is_behind_state || mutant.is_run_by(&initial);
        let tests =
            suite.tests.iter().zip(&keys).filter(|(it, _)| is_once || mutant.is_run_by(&it.reach.lines));
        (ruling.fate != Fate::Detected).then(|| key_of(&Vec::from_iter(tests.map(|(_, key)| key))))
    };
    let stands = |mutant: &Mutant| {
        history.get(&name(mutant)).is_some_and(|(ruling, reached_by)| {
            *reached_by == reach(mutant, ruling) && ruling.detectors.iter().all(|key| present.contains(key))
        })
    };
    let open: Vec<&Mutant> = mutants.par_iter().copied().filter(|mutant| !stands(mutant)).collect();
    service.count_as_cached(mutants.len() - open.len());
    if !open.is_empty() {
        for (mutant, ruling) in open.iter().zip(judge_open(&open)?.into_iter().flatten()) {
            history.insert(name(mutant), (ruling.clone(), reach(mutant, &ruling)));
        }
        service.cache.put(key, &history)?;
    }
    Ok(mutants.iter().map(|mutant| history.remove(&name(mutant)).map(|(ruling, _)| ruling)).collect())
}
