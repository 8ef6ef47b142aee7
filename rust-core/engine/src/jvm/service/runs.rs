//! Trials of test cases: on the real code, on a mutant, or elsewhere.

use super::log::trial_keys;
use super::progress::Progress;
use super::{MutantService, TrialService, in_parallel};
use crate::java::classes::can_be_isolated;
use crate::jvm::batch::Batch;
use crate::jvm::pool::locked;
use crate::jvm::{Renewal, Worker};
use crate::model::case::OriginalTest;
use crate::model::error::Result;
use crate::model::key::key_of;
use crate::model::outcome::{End, Outcome};
use crate::model::points::Covered;
use crate::model::probe::ProbedTest;
use crate::model::trial::{Baseline, On, Run, Trial, TrialGroup};
use serde::{Deserialize, Serialize};
use std::collections::{BTreeMap, HashMap, HashSet};
use std::sync::{Arc, Mutex};

pub struct WantedTrials<'a> {
    pub on: On<'a>,
    pub origin: &'a OriginalTest<'a>,
    pub group: TrialGroup<'a>,
}

/// What one worker takes in one go: a test's trials on the real code, or all trials on a mutant.
struct Assignment<'a> {
    on: On<'a>,
    /// What it observes may be a secret, so it is not cached.
    observes: bool,
    batches: Vec<TestBatch<'a>>,
}

struct TestBatch<'a> {
    origin: &'a OriginalTest<'a>,
    trials: Vec<Trial>,
    keys: Vec<u64>,
}

/// An assignment's cache entry. Most trials end in one of a few ways, so each way is kept once.
#[derive(Default, Deserialize, Serialize)]
struct KnownRuns {
    runs: Vec<Arc<Run>>,
    trials: Vec<usize>,
}

impl TrialService<'_> {
    /// A run for each row. A trial that is wanted twice runs once. Lines and branches come only if it `measures`.
    pub fn run(
        &self,
        label: &str,
        wanted: &[WantedTrials],
        measures: bool,
        mutants: &MutantService,
    ) -> Result<Vec<Vec<Arc<Run>>>> {
        let keys: Vec<Vec<u64>> = wanted.iter().map(|it| trial_keys(&it.group)).collect();
        let (mut real, mut elsewhere, mut mutated) = (Vec::new(), [Vec::new(), Vec::new()], Vec::new());
        for assignment in assignments(wanted, &keys) {
            match assignment.on {
                On::Real | On::Traced | On::Again(_) => real.push(assignment),
                On::Elsewhere { .. } => {
                    elsewhere[usize::from(self.reloads_for(&assignment))].push(assignment)
                }
                On::Mutant(_) => mutated.push(assignment),
            }
        }
        let count = real.len() + elsewhere.iter().map(Vec::len).sum::<usize>() + mutated.len();
        let progress = Progress::new(label, count, self.listener);
        let (turn, known) = (Mutex::new(()), Mutex::new(HashMap::new()));
        let work = |worker: &mut Worker, assignment: Assignment| {
            let found = self.recall_or_run(&assignment, measures, mutants, worker, &turn)?;
            let trials = (assignment.batches.iter())
                .flat_map(|batch| batch.keys.iter().map(|key| (&batch.origin.test.id, *key)));
            let runs = found.trials.iter().map(|at| found.runs[*at].clone());
            locked(&known).extend(trials.map(|it| key_of(&(assignment.on, it))).zip(runs));
            progress.advance(1);
            Ok(())
        };
        in_parallel(&mut self.workers(), real, work)?;
        for (worker, assignments) in self.jvms.workers_elsewhere().iter_mut().zip(elsewhere) {
            assignments.into_iter().try_for_each(|assignment| work(worker, assignment))?;
        }
        in_parallel(&mut self.watching(self.jvms.workers_for_mutants()), mutated, work)?;
        let known = locked(&known);
        let runs_of = |(wanted, keys): (&WantedTrials, &Vec<u64>)| {
            let test = &wanted.origin.test.id;
            keys.iter().map(|key| known[&key_of(&(wanted.on, (test, *key)))].clone()).collect()
        };
        Ok(wanted.iter().zip(&keys).map(runs_of).collect())
    }

    fn renewal_for(&self, assignment: &Assignment) -> Renewal {
        Renewal::for_tests(assignment.batches.iter().map(|it| &*it.origin.test.class), &self.code.classes)
    }

    /// A container is too slow to start for each situation.
    fn reloads_for(&self, assignment: &Assignment) -> bool {
        matches!(assignment.on, On::Elsewhere { is_anew: true, .. })
            && assignment.batches.iter().all(|it| can_be_isolated(&it.origin.test.class, &self.code.classes))
            && !self.jvms.jvm.uses_module_path()
    }

    fn recall_or_run(
        &self,
        assignment: &Assignment,
        measures: bool,
        mutants: &MutantService,
        worker: &mut Worker,
        turn: &Mutex<()>,
    ) -> Result<KnownRuns> {
        let Assignment { on, observes, batches } = assignment;
        let trials: Vec<_> = batches.iter().map(|it| (self.key_of(it.origin.test), &it.keys)).collect();
        let key = key_of(&("runs", on, measures, trials));
        if let Some(known) = (!observes).then(|| self.cache.get(key)).flatten() {
            return Ok(known);
        }
        self.probes.compiled()?;
        // Tests that touch files or ports take turns.
        let wait_for = |batch: &TestBatch| (!batch.origin.baseline.effects.is_empty()).then(|| locked(turn));
        let mutant = if let On::Mutant(id) = on { mutants.make(id)? } else { None };
        let is_anew = matches!(on, On::Mutant(id) if mutants.is_behind_state(id));
        let has_moved = matches!(on, On::Elsewhere { situation, .. } if worker.enter(*situation));
        if is_anew || has_moved && self.reloads_for(assignment) {
            worker.renew(self.renewal_for(assignment))?;
        }
        // Each batch would do this itself, at the cost of two swaps.
        for batch in batches.iter().filter(|_| mutant.is_some() && !is_anew) {
            let probed = ProbedTest::of(batch.origin.test);
            if !worker.is_primed(&probed) {
                let _turn = wait_for(batch);
                worker.run(&probed, &batch.origin.baseline, &batch.trials[..1])?;
            }
        }
        let (mut found, mut positions) = (KnownRuns::default(), HashMap::new());
        for batch in batches {
            let (probed, baseline, trials) =
                (ProbedTest::of(batch.origin.test), &*batch.origin.baseline, &batch.trials);
            let bare = |end: &End| Outcome::bare(end.clone(), probed.assertions);
            let unmeasured =
                |outcomes: Vec<Outcome>| outcomes.into_iter().map(|it| (it, Covered::default())).collect();
            let _turn = wait_for(batch);
            let runs: Vec<Run> = match (on, &mutant) {
                (_, Some(class)) => Batch::new(&probed, baseline, trials).on(class, is_anew).run(worker)?,
                (On::Mutant(_), None) => unmeasured(vec![bare(&End::Flaky); trials.len()]),
                (On::Real | On::Traced, _) if measures => worker.cover(&probed, baseline, trials)?,
                (On::Real | On::Traced | On::Again(_), _) => {
                    unmeasured(worker.run(&probed, baseline, trials)?)
                }
                // The author's own assertions need not hold there.
                (On::Elsewhere { .. }, _) => {
                    let lenient = Baseline { outcome: bare(&baseline.outcome.end), ..baseline.clone() };
                    unmeasured(worker.run(&probed, &lenient, trials)?)
                }
            };
            for run in runs {
                found.trials.push(*positions.entry(key_of(&run)).or_insert_with(|| {
                    found.runs.push(Arc::new(run));
                    found.runs.len() - 1
                }));
            }
        }
        is_anew.then(|| worker.renew(self.renewal_for(assignment))).transpose()?;
        (!observes).then(|| self.cache.put(key, &found)).transpose()?;
        Ok(found)
    }
}

impl<'a> TestBatch<'a> {
    /// The scripts of one host have no set-up in common, so several workers can take them.
    fn shares(self, on: On) -> Vec<TestBatch<'a>> {
        const SCRIPTS_AT_ONCE: usize = 400;
        const REQUESTS_AT_ONCE: usize = 25;
        if !self.origin.test.is_host() || !matches!(on, On::Real | On::Traced | On::Again(_)) {
            return vec![self];
        }
        let size = if self.origin.test.client.is_some() { REQUESTS_AT_ONCE } else { SCRIPTS_AT_ONCE };
        let parts = self.trials.chunks(size).zip(self.keys.chunks(size));
        parts
            .map(|(trials, keys)| TestBatch {
                origin: self.origin,
                trials: trials.to_vec(),
                keys: keys.to_vec(),
            })
            .collect()
    }
}

fn assignments<'a>(wanted: &'a [WantedTrials], keys: &[Vec<u64>]) -> Vec<Assignment<'a>> {
    let mut batches = BTreeMap::new();
    for (WantedTrials { on, origin, group }, keys) in wanted.iter().zip(keys).filter(|it| !it.1.is_empty()) {
        let (batch, seen) = batches
            .entry((*on, group.setup.reveals_values(), &origin.test.id))
            .or_insert_with(|| (TestBatch { origin, trials: Vec::new(), keys: Vec::new() }, HashSet::new()));
        for (row, key) in group.rows.iter().zip(keys).filter(|(_, key)| seen.insert(**key)) {
            batch.trials.push(Trial { row: row.to_vec(), setup: group.setup.clone() });
            batch.keys.push(*key);
        }
    }
    let mut assignments: Vec<Assignment> = Vec::new();
    let shares = batches.into_iter().flat_map(|((on, observes, _), (batch, _))| {
        batch.shares(on).into_iter().map(move |it| (on, observes, it))
    });
    for (on, observes, batch) in shares {
        let is_same = |last: &&mut Assignment| {
            matches!(on, On::Mutant(_)) && (last.on, last.observes) == (on, observes)
        };
        match assignments.last_mut().filter(is_same) {
            Some(last) => last.batches.push(batch),
            None => assignments.push(Assignment { on, observes, batches: vec![batch] }),
        }
    }
    assignments
}
