//! The branches and lines that trials reach. Workers begin to measure only here, so that earlier trials do not pay for it.

use super::log::trial_keys;
use super::progress::Progress;
use super::{TrialService, schedule};
use crate::jvm::Worker;
use crate::model::candidate::Candidate;
use crate::model::error::Result;
use crate::model::key::key_of;
use crate::model::points::Covered;
use crate::model::probe::ProbedTest;
use crate::model::trial::{Trial, TrialGroup};
use std::collections::{BTreeMap, HashSet};

type Wanted<'a> = (&'a Candidate<'a>, TrialGroup<'a>);

impl TrialService<'_> {
    /// For each group and row, its lines, and the branches that it takes and the unchanged test does not.
    /// A test's groups must stand together.
    pub fn coverage(&self, wanted: Vec<Wanted>) -> Result<Vec<Vec<Covered>>> {
        let progress = Progress::new("Tests measured for branches", wanted.len(), self.listener);
        let tasks = schedule::tasks_by_test(wanted, |(candidate, _)| candidate);
        let results = schedule::run(&mut self.workers(), tasks, |worker, (_, wanted)| {
            self.coverage_of_test(&wanted, worker).inspect(|_| progress.advance(wanted.len()))
        })?;
        Ok(results.into_iter().flatten().collect())
    }

    fn coverage_of_test(&self, wanted: &[Wanted], worker: &mut Worker) -> Result<Vec<Vec<Covered>>> {
        let Candidate { test, baseline, .. } = wanted[0].0;
        let key = key_of(&("coverage", self.key_of(test)));
        let mut known: BTreeMap<u64, Covered> = self.cache.get(key).unwrap_or_default();
        let keys: Vec<Vec<u64>> = wanted.iter().map(|(_, group)| trial_keys(group)).collect();
        let mut missing = BTreeMap::new();
        for ((_, group), keys) in wanted.iter().zip(&keys) {
            let unknown = keys.iter().zip(&group.rows).filter(|(key, _)| !known.contains_key(key));
            missing.extend(
                unknown.map(|(key, row)| (*key, Trial { row: row.to_vec(), setup: group.setup.clone() })),
            );
        }
        if !missing.is_empty() {
            self.probes.compiled()?;
            let trials: Vec<Trial> =
                [Trial::default()].into_iter().chain(missing.values().cloned()).collect();
            let taken = worker.cover(&ProbedTest::of(test), baseline, &trials)?;
            let taken: Vec<Covered> = taken.into_iter().map(|(_, covered)| covered).collect();
            let beyond =
                |it: &Covered| Covered { branches: it.branches.difference(&taken[0].branches), ..it.clone() };
            known.extend(missing.keys().copied().zip(taken[1..].iter().map(beyond)));
            self.cache.put(key, &known)?;
        }
        // Most rows take one of a few ways, and can share its memory.
        let ways: HashSet<&Covered> = known.values().collect();
        let way_of = |key| Covered::clone(ways.get(&known[key]).expect("each is among them"));
        Ok(keys.iter().map(|keys| keys.iter().map(way_of).collect()).collect())
    }
}
