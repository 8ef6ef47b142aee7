//! All that is known of one test's trials, kept in the cache as it grows.

use crate::model::error::Result;
use crate::model::key::{Key, key_of};
use crate::model::outcome::{End, Outcome};
use crate::model::trial::{Baseline, OriginalsBySite, Trial, TrialCounts, TrialGroup};
use crate::store::cache::Cache;
use serde::{Deserialize, Serialize};
use std::collections::{BTreeMap, HashMap, HashSet};
use std::sync::Arc;
use std::time::{Duration, Instant};

const FEWEST_TRIALS_IN_BATCH: u64 = 25;
const MOST_TRIALS_IN_BATCH: u64 = 4_000;
/// About this much work goes in a batch, so that a killed run loses little.
const BATCH_WORK: u64 = 200_000_000;
const SAVE_EVERY: Duration = Duration::from_secs(2);

pub struct TrialLog {
    pub baseline: Arc<Baseline>,
    pub originals: OriginalsBySite,
    pub counts: TrialCounts,
    key: Key,
    known: KnownTrials,
    /// Where each outcome stands among the known ones.
    positions: HashMap<Key, usize>,
    unsaved_since: Option<Instant>,
    counted: HashSet<u64>,
}

/// A cache entry apart from the baseline, which every shard may hand over.
#[derive(Default, Deserialize, Serialize)]
struct KnownTrials {
    /// Most rows of a test end in a few ways, so each way is kept once.
    outcomes: Vec<Arc<Outcome>>,
    trials: BTreeMap<u64, usize>,
}

/// What tells each of the group's trials from the test's others.
pub fn trial_keys(group: &TrialGroup) -> Vec<u64> {
    let setup = key_of(&group.setup);
    group.rows.iter().map(|row| key_of(&(setup, row)).short()).collect()
}

impl TrialLog {
    pub fn recall(key: Key, cache: &Cache) -> Option<TrialLog> {
        cache.get(key).map(|unchanged| TrialLog::of(key, unchanged, cache))
    }

    pub fn begin(
        key: Key,
        baseline: Baseline,
        originals: OriginalsBySite,
        cache: &Cache,
    ) -> Result<TrialLog> {
        let baseline = Arc::new(Baseline { values: Default::default(), ..baseline });
        let unchanged = (baseline, originals);
        cache.put(key, &unchanged).map(|()| TrialLog::of(key, unchanged, cache))
    }

    fn of(test: Key, (baseline, originals): (Arc<Baseline>, OriginalsBySite), cache: &Cache) -> TrialLog {
        let key = key_of(&("trials", test));
        let known: KnownTrials = cache.get(key).unwrap_or_default();
        let positions = known.outcomes.iter().map(key_of).zip(0..).collect();
        let (counts, counted) = Default::default();
        TrialLog { baseline, originals, counts, key, known, positions, unsaved_since: None, counted }
    }

    /// The outcomes of each group. `run` gets the trials that are not known yet, in batches.
    pub fn answer(
        &mut self,
        groups: &[TrialGroup],
        cache: &Cache,
        mut run: impl FnMut(&[Trial]) -> Result<Vec<Outcome>>,
    ) -> Result<Vec<Vec<Arc<Outcome>>>> {
        let keys: Vec<Vec<u64>> = groups.iter().map(trial_keys).collect();
        let (mut fresh, mut missing) = (Vec::new(), Vec::new());
        for (group, keys) in groups.iter().zip(&keys) {
            for (row, key) in group.rows.iter().zip(keys).filter(|(_, key)| self.counted.insert(**key)) {
                fresh.push(*key);
                if !self.known.trials.contains_key(key) {
                    missing.push((*key, &group.setup, *row));
                }
            }
        }
        let size = BATCH_WORK / self.baseline.effort.work().max(1);
        for batch in missing.chunks(size.clamp(FEWEST_TRIALS_IN_BATCH, MOST_TRIALS_IN_BATCH) as usize) {
            let trials =
                batch.iter().map(|&(_, setup, row)| Trial { row: row.clone(), setup: setup.clone() });
            for ((key, ..), outcome) in batch.iter().zip(run(&Vec::from_iter(trials))?) {
                self.remember(*key, outcome);
            }
            if self.unsaved_since.get_or_insert_with(Instant::now).elapsed() > SAVE_EVERY {
                self.save(cache)?;
            }
        }
        let outcome = |key: &u64| self.known.outcomes[self.known.trials[key]].clone();
        self.counts.run += missing.len();
        self.counts.cached += fresh.len() - missing.len();
        self.counts.blocked += fresh.iter().filter(|key| matches!(outcome(key).end, End::Blocked(_))).count();
        Ok(keys.iter().map(|keys| keys.iter().map(outcome).collect()).collect())
    }

    fn remember(&mut self, trial: u64, outcome: Outcome) {
        let outcomes = &mut self.known.outcomes;
        let position = *self.positions.entry(key_of(&outcome)).or_insert_with(|| {
            outcomes.push(Arc::new(outcome));
            outcomes.len() - 1
        });
        self.known.trials.insert(trial, position);
    }

    /// Saves the outcomes, and frees their memory.
    pub fn close(&mut self, cache: &Cache) -> Result<()> {
        self.save(cache).map(|()| (self.known, self.positions, self.counted) = Default::default())
    }

    fn save(&mut self, cache: &Cache) -> Result<()> {
        self.unsaved_since.take().map_or(Ok(()), |_| cache.put(self.key, &self.known))
    }
}
