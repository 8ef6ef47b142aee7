//! Runs test cases, and tells what their checks found. Proposers and the review share it.

mod answers;
mod holding;
mod recording;
mod scripts;
mod strength;
mod validity;

pub use recording::{Recorder, is_short};
pub use strength::{Oddness, WEAK, alphabet, is_catch, is_off_topic, is_on_topic, oddness, weakness};
pub use validity::is_valid;

use crate::java::code::Code;
use crate::jvm::service::{MutantService, TrialService, WantedTrials};
use crate::model::case::{Answer, Example, TestCase};
use crate::model::error::Result;
use crate::model::ids::TestId;
use crate::model::key::Key;
use crate::model::mutant::Survivor;
use crate::model::points::Lines;
use crate::model::trial::{On, Run, TrialGroup, TrialSetup};
use crate::model::value::Row;
use rayon::prelude::*;
use std::collections::HashMap;
use std::collections::HashSet;
use std::sync::Arc;
use std::sync::Mutex;

pub struct CaseRunner<'r> {
    pub code: &'r Code,
    pub trials: &'r TrialService<'r>,
    pub mutants: &'r MutantService<'r>,
    /// Whether runs on the real code tell their lines and branches.
    pub measures: bool,
    pub recorder: Recorder<'r>,
    /// For each test, the lines of the survivors behind state whose class it runs in the suite. A warm JVM runs those
    /// only for whichever row comes first, so each row counts as reaching them.
    pub hidden: HashMap<TestId, Lines>,
    /// The recorded rows that are known to hold elsewhere.
    pub held: Mutex<HashSet<Key>>,
}

/// Rows to run a test case on.
pub struct Attempt<'r> {
    pub case: &'r TestCase<'r>,
    pub on: On<'r>,
    pub rows: Vec<&'r Row>,
}

/// What a test case did on one row.
pub struct Tried {
    pub run: Arc<Run>,
    /// One for each check.
    pub answers: Vec<Answer>,
    /// Whether nothing threw that the printed test would not survive.
    pub is_clean: bool,
}

impl<'r> Attempt<'r> {
    /// On all its rows.
    pub fn of(case: &'r TestCase<'r>, on: On<'r>) -> Attempt<'r> {
        Attempt { case, on, rows: case.rows.iter().map(|row| &row.values).collect() }
    }

    pub fn at(case: &'r TestCase<'r>, on: On<'r>, positions: &[usize]) -> Attempt<'r> {
        Attempt { case, on, rows: positions.iter().map(|at| &case.rows[*at].values).collect() }
    }
}

impl Tried {
    pub fn passes(&self, row: &Example) -> bool {
        row.expected.iter().zip(&self.answers).all(|(expected, found)| expected.admits(found))
    }

    /// The position of the first check that catches the survivor that this ran on.
    pub fn catching_check(&self, case: &TestCase, row: usize, survivor: &Survivor) -> Option<usize> {
        let mut all = case.checks().zip(&case.rows[row].expected).zip(&self.answers);
        all.position(|((check, expected), found)| is_catch(check, expected, found, survivor))
    }
}

impl CaseRunner<'_> {
    /// One result for each row of each attempt. `label` names the work in a progress line.
    pub fn run(&self, label: &str, attempts: &[Attempt]) -> Result<Vec<Vec<Tried>>> {
        let mut setups = HashMap::new();
        let wanted = attempts.iter().map(|&Attempt { case, on, ref rows }| {
            // Many made-up rows hang, and a slow one is of no use. A stack trace tells a refusal from an accident.
            let (is_brief, explain) =
                (case.is_recorded() || case.has_derived_row(), matches!(on, On::Elsewhere { .. }));
            let notes_operands = on == On::Traced;
            let setup = setups.entry((std::ptr::from_ref(case), explain, notes_operands));
            let setup = setup.or_insert_with(|| {
                Arc::new(TrialSetup { is_brief, explain, notes_operands, ..case.setup() })
            });
            let group = TrialGroup { setup: setup.clone(), rows: rows.clone() };
            WantedTrials { on, origin: &case.origin, group }
        });
        let runs = self.trials.run(label, &wanted.collect::<Vec<_>>(), self.measures, self.mutants)?;
        let (code, hidden) = (self.code, &self.hidden);
        let read = |(attempt, runs): (&Attempt, Vec<Arc<Run>>)| {
            let with_hidden = |mut run: Arc<Run>| {
                if let Some(lines) = hidden.get(&attempt.case.test().id) {
                    Arc::make_mut(&mut run).1.lines = run.1.lines.union(lines);
                }
                run
            };
            let mut crashes = answers::Crashes::new();
            let read = |run| match attempt.case.script() {
                Some(script) => scripts::read(attempt.case, script, run, &code.classes),
                None => answers::read(attempt.case, with_hidden(run), &mut crashes, code),
            };
            runs.into_iter().map(read).collect()
        };
        Ok(attempts.par_iter().zip(runs).map(read).collect())
    }

    /// For each case, whether each row still catches all that it did.
    pub fn keep_catches(&self, label: &str, cases: &[&TestCase]) -> Result<Vec<Vec<bool>>> {
        let mut wanted: Vec<(usize, &Survivor, Vec<usize>)> = Vec::new();
        for (position, case) in cases.iter().enumerate() {
            let rows_of =
                |it: &Survivor| (0..case.rows.len()).filter(|at| case.rows[*at].does_catch(it)).collect();
            wanted.extend(case.caught().into_iter().map(|survivor| (position, survivor, rows_of(survivor))));
        }
        let attempts = wanted.iter().map(|(at, it, rows)| Attempt::at(cases[*at], On::Mutant(it.id()), rows));
        let tried = self.run(label, &attempts.collect::<Vec<_>>())?;
        let mut stands: Vec<Vec<bool>> = cases.iter().map(|case| vec![true; case.rows.len()]).collect();
        for ((position, survivor, rows), tried) in wanted.iter().zip(tried) {
            for (at, tried) in rows.iter().zip(tried) {
                stands[*position][*at] &= tried.catching_check(cases[*position], *at, survivor).is_some();
            }
        }
        Ok(stands)
    }
}
