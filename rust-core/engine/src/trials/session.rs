//! Answers for one test's trials: from the cache where it can, else from a worker.

use super::originals::Originals;
use crate::cache::{Cache, Key, key_of};
use crate::error::Result;
use crate::report::TrialCounts;
use crate::value::Row;
use crate::worker::{Baseline, End, Outcome, Trial, TrialSetup};
use serde::{Deserialize, Serialize};
use std::collections::{BTreeMap, HashMap};
use std::sync::Arc;
use std::time::{Duration, Instant};

const MOST_TRIALS_IN_BATCH: usize = 4_000;
/// About this much work goes in a batch, so that a killed run loses little.
const BATCH_MICROS: u64 = 5_000_000;
const SAVE_EVERY: Duration = Duration::from_secs(2);

/// A test's cache entry.
#[derive(Deserialize, Serialize)]
pub struct Record {
    /// Without its values, which may be secret.
    pub baseline: Baseline,
    pub(super) originals: Vec<std::result::Result<Originals, String>>,
    /// Most rows of a test end in a few ways, so each way is kept once.
    outcomes: Vec<Arc<Outcome>>,
    trials: BTreeMap<u64, usize>,
}

impl Record {
    pub(super) fn new(baseline: Baseline, originals: Vec<std::result::Result<Originals, String>>) -> Record {
        Record {
            baseline: Baseline { values: Default::default(), ..baseline },
            originals,
            outcomes: Vec::new(),
            trials: BTreeMap::new(),
        }
    }
}

pub type Runner<'a> = &'a mut dyn FnMut(&Baseline, &[Trial]) -> Result<Vec<Outcome>>;

/// A setup and the rows to try with it.
pub type Group<'a> = (Arc<TrialSetup>, Vec<&'a Row>);

pub struct Session<'a> {
    pub record: Record,
    pub counts: TrialCounts,
    runner: Runner<'a>,
    cache: &'a Cache<'a>,
    key: Key,
    positions: HashMap<Key, usize>,
    unsaved_since: Option<Instant>,
    /// Each trial counts once, however often it is asked for.
    counted: std::collections::HashSet<u64>,
}

impl<'a> Session<'a> {
    pub fn new(record: Record, runner: Runner<'a>, cache: &'a Cache<'a>, key: Key) -> Session<'a> {
        let positions = record
            .outcomes
            .iter()
            .enumerate()
            .map(|(position, outcome)| (key_of(outcome), position))
            .collect();
        Session {
            record,
            counts: TrialCounts::default(),
            runner,
            cache,
            key,
            positions,
            unsaved_since: None,
            counted: Default::default(),
        }
    }

    /// The outcomes of each group. All of them share launches.
    pub fn run(&mut self, groups: &[Group]) -> Result<Vec<Vec<Arc<Outcome>>>> {
        let keys_of = |(setup, rows): &Group| -> Vec<u64> {
            let setup = key_of(setup);
            rows.iter().map(|row| key_of(&(setup, row)).short()).collect()
        };
        let keys: Vec<Vec<u64>> = groups.iter().map(keys_of).collect();
        let mut missing = Vec::new();
        let mut fresh = Vec::new();
        for ((setup, rows), keys) in groups.iter().zip(&keys) {
            for (row, key) in rows.iter().zip(keys).filter(|(_, key)| self.counted.insert(**key)) {
                fresh.push(*key);
                if !self.record.trials.contains_key(key) {
                    missing.push((*key, setup, *row));
                }
            }
        }
        let size = (BATCH_MICROS / self.record.baseline.micros.max(1)).clamp(25, MOST_TRIALS_IN_BATCH as u64)
            as usize;
        for batch in missing.chunks(size) {
            let trials: Vec<Trial> = batch
                .iter()
                .map(|(_, setup, row)| Trial { row: Row::clone(row), setup: Arc::clone(setup) })
                .collect();
            for ((key, ..), outcome) in batch.iter().zip((self.runner)(&self.record.baseline, &trials)?) {
                self.remember(*key, outcome);
            }
            if self.unsaved_since.get_or_insert_with(Instant::now).elapsed() > SAVE_EVERY {
                self.save()?;
            }
        }
        let outcome = |key: &u64| self.record.outcomes[self.record.trials[key]].clone();
        self.counts.run += missing.len();
        self.counts.cached += fresh.len() - missing.len();
        self.counts.blocked += fresh.iter().filter(|key| matches!(outcome(key).end, End::Blocked(_))).count();
        Ok(keys.iter().map(|keys| keys.iter().map(outcome).collect()).collect())
    }

    fn remember(&mut self, trial: u64, outcome: Outcome) {
        let outcomes = &mut self.record.outcomes;
        let position = *self.positions.entry(key_of(&outcome)).or_insert_with(|| {
            outcomes.push(Arc::new(outcome));
            outcomes.len() - 1
        });
        self.record.trials.insert(trial, position);
    }

    pub fn save(&mut self) -> Result<()> {
        self.unsaved_since.take().map_or(Ok(()), |_| self.cache.put(self.key, &self.record))
    }
}
