//! Trials with a mutant in place.

use super::log::trial_keys;
use super::progress::Progress;
use super::{MutantService, TrialService, in_parallel};
use crate::jvm::Worker;
use crate::jvm::pool::locked;
use crate::model::candidate::Candidate;
use crate::model::error::Result;
use crate::model::key::key_of;
use crate::model::mutant::MutantId;
use crate::model::outcome::Outcome;
use crate::model::probe::ProbedTest;
use crate::model::trial::{Trial, TrialGroup};
use std::collections::BTreeMap;
use std::sync::Mutex;

type Groups<'a> = Vec<(&'a Candidate<'a>, TrialGroup<'a>)>;

impl TrialService<'_> {
    /// For each mutant, group and row, the outcome; nothing where the mutant cannot be made. `read` takes those of
    /// one mutant, by its position. A test's groups must stand together.
    pub fn on_mutants<R: Send>(
        &self,
        mutants: &MutantService,
        wanted: Vec<(&MutantId, Groups)>,
        read: impl Fn(usize, Vec<Vec<Option<&Outcome>>>) -> R + Sync,
    ) -> Result<Vec<R>> {
        let progress = Progress::new("Survivors tried", wanted.len(), self.listener);
        let turn = Mutex::new(());
        let wanted = wanted.into_iter().enumerate().collect();
        in_parallel(&mut self.workers_for_mutants(), wanted, |worker, (position, (id, groups))| {
            let keys: Vec<Vec<u64>> = groups.iter().map(|(_, group)| trial_keys(group)).collect();
            let tests: Vec<_> = groups.iter().map(|(candidate, _)| self.key_of(candidate.test)).collect();
            let key = key_of(&("mutated trials", id, tests, &keys));
            let known = match self.cache.get::<MutatedOutcomes>(key) {
                Some(known) => known,
                None => {
                    let found = self.on_mutant(mutants, id, &groups, worker, &turn)?;
                    self.cache.put(key, &found).map(|()| found)?
                }
            };
            progress.advance(1);
            let mut outcomes = known.trials.iter().map(|at| &known.outcomes[*at]);
            Ok(read(
                position,
                keys.iter().map(|keys| keys.iter().map(|_| outcomes.next()).collect()).collect(),
            ))
        })
    }

    fn on_mutant(
        &self,
        mutants: &MutantService,
        id: &MutantId,
        groups: &Groups,
        worker: &mut Worker,
        turn: &Mutex<()>,
    ) -> Result<MutatedOutcomes> {
        let mut found = MutatedOutcomes::default();
        let Some(class) = mutants.make(id)? else { return Ok(found) };
        self.probes.compiled()?;
        let mut positions = BTreeMap::new();
        for of_test in groups.chunk_by(|a, b| a.0.test.id == b.0.test.id) {
            let Candidate { test, baseline, .. } = of_test[0].0;
            let rows =
                of_test.iter().flat_map(|(_, group)| group.rows.iter().map(|row| (*row, &group.setup)));
            let trials: Vec<Trial> =
                rows.map(|(row, setup)| Trial { row: row.clone(), setup: setup.clone() }).collect();
            let _turn = (!baseline.effects.is_empty()).then(|| locked(turn));
            for outcome in worker.run_mutated(&class, &ProbedTest::of(test), baseline, &trials)? {
                found.trials.push(*positions.entry(key_of(&outcome)).or_insert_with(|| {
                    found.outcomes.push(outcome);
                    found.outcomes.len() - 1
                }));
            }
        }
        Ok(found)
    }
}

/// One mutant's cache entry.
#[derive(Default, serde::Deserialize, serde::Serialize)]
struct MutatedOutcomes {
    /// Each way to end is kept once.
    outcomes: Vec<Outcome>,
    trials: Vec<usize>,
}
