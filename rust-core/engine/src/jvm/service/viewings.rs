//! Trials that report what they saw. That may be a secret, so none of them is cached.

use super::progress::Progress;
use super::{MutantService, TrialService, in_parallel};
use crate::jvm::Worker;
use crate::jvm::pool::locked;
use crate::model::error::Result;
use crate::model::mutant::MutantId;
use crate::model::outcome::Outcome;
use crate::model::points::Lines;
use crate::model::probe::ProbedTest;
use crate::model::test::Test;
use crate::model::trial::{Baseline, Trial};
use std::sync::{Mutex, MutexGuard};

/// Trials of one test.
#[derive(Clone)]
pub struct Viewing<'a> {
    pub test: &'a Test,
    pub baseline: &'a Baseline,
    pub trials: Vec<Trial>,
}

impl Viewing<'_> {
    /// Tests that touch files or ports take turns.
    fn wait_for<'t>(&self, turn: &'t Mutex<()>) -> Option<MutexGuard<'t, ()>> {
        (!self.baseline.effects.is_empty()).then(|| locked(turn))
    }
}

impl TrialService<'_> {
    /// On the real code, with the lines that each trial reaches once its row has come in.
    pub fn view(&self, viewings: Vec<Viewing>) -> Result<Vec<Vec<(Outcome, Lines)>>> {
        self.probes.compiled()?;
        let (progress, turn) =
            (Progress::new("Tests looked at", viewings.len(), self.listener), Mutex::new(()));
        in_parallel(&mut self.workers(), viewings, |worker, viewing| {
            let _turn = viewing.wait_for(&turn);
            let finished = worker.cover(&ProbedTest::of(viewing.test), viewing.baseline, &viewing.trials)?;
            progress.advance(1);
            Ok(finished.into_iter().map(|(outcome, covered)| (outcome, covered.lines)).collect())
        })
    }

    /// On the real code, in a JVM that has little in common with this machine.
    pub fn view_elsewhere(&self, viewings: Vec<Viewing>) -> Result<Vec<Vec<Outcome>>> {
        in_parallel(&mut self.jvms.workers_elsewhere(), viewings, |worker, viewing| {
            // The author's own assertions need not hold there.
            let outcome = Outcome::bare(viewing.baseline.outcome.end.clone(), viewing.test.assertions.len());
            worker.run(
                &ProbedTest::of(viewing.test),
                &Baseline { outcome, ..viewing.baseline.clone() },
                &viewing.trials,
            )
        })
    }

    /// `read` takes the outcomes of one mutant, by its position. It gets none where the mutant cannot be made.
    pub fn view_mutants<R: Send>(
        &self,
        mutants: &MutantService,
        wanted: Vec<(&MutantId, Vec<Viewing>)>,
        read: impl Fn(usize, Vec<Vec<Outcome>>) -> R + Sync,
    ) -> Result<Vec<R>> {
        let (progress, turn) =
            (Progress::new("Survivors searched", wanted.len(), self.listener), Mutex::new(()));
        let wanted = wanted.into_iter().enumerate().collect();
        in_parallel(&mut self.workers_for_mutants(), wanted, |worker, (position, (id, viewings))| {
            let mut outcomes = Vec::new();
            if let Some(class) = viewings.first().map(|_| mutants.make(id)).transpose()?.flatten() {
                viewings.iter().try_for_each(|viewing| prime(worker, viewing, &turn))?;
                for viewing in &viewings {
                    let _turn = viewing.wait_for(&turn);
                    outcomes.push(worker.run_mutated(
                        &class,
                        &ProbedTest::of(viewing.test),
                        viewing.baseline,
                        &viewing.trials,
                    )?);
                }
            }
            progress.advance(1);
            Ok(read(position, outcomes))
        })
    }
}

/// Each batch would do so itself, at the cost of two swaps.
fn prime(worker: &mut Worker, viewing: &Viewing, turn: &Mutex<()>) -> Result<()> {
    let test = ProbedTest::of(viewing.test);
    if !worker.is_primed(&test) {
        let _turn = viewing.wait_for(turn);
        worker.run(&test, viewing.baseline, &viewing.trials[..viewing.trials.len().min(1)])?;
    }
    Ok(())
}
