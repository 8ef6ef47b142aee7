//! Whether a test gives the same on any machine, at any moment.
//!
//! It runs once in a JVM that differs from this machine in all that a JVM settles as it starts. If the project's code
//! then reads the clock, chance or the machine, it runs in each further situation, which take those to their extremes.

use super::{Attempt, CaseRunner};
use crate::model::case::{Answer, Check, TestCase};
use crate::model::error::Result;
use crate::model::trial::On;
use crate::model::value::Row;

/// The first, one for each day of a week, and one for each month.
const SITUATIONS: usize = 20;

impl CaseRunner<'_> {
    /// For each case, whether each row holds. With `excuses`, the author's own check need not hold where it fails in
    /// the unchanged test too.
    pub fn hold<'t>(&self, label: &str, cases: &[&TestCase<'t>], excuses: bool) -> Result<Vec<Vec<bool>>> {
        let original = |case: &&TestCase<'t>| {
            TestCase::new(&case.origin, Vec::new(), case.assertions().map(Check::Authors).collect())
        };
        let (originals, nothing) = (Vec::from_iter(cases.iter().map(original)), Row::new());
        let mut holds: Vec<Vec<bool>> = cases.iter().map(|case| vec![true; case.rows.len()]).collect();
        let mut open = Vec::from_iter(cases.iter().map(|case| Vec::from_iter(0..case.rows.len())));
        for on in (0..SITUATIONS).map(On::Elsewhere) {
            let attempts = cases.iter().zip(&originals).zip(&open).flat_map(|((case, original), rows)| {
                let unchanged = (excuses && !case.is_recorded() && !rows.is_empty()).then_some(&nothing);
                [Attempt::at(case, on, rows), Attempt { case: original, on, rows: Vec::from_iter(unchanged) }]
            });
            let tried = self.run(label, &attempts.collect::<Vec<_>>())?;
            for (((case, rows), holds), tried) in
                cases.iter().zip(&mut open).zip(&mut holds).zip(tried.chunks(2))
            {
                let is_excused = tried[1].iter().flat_map(|it| &it.answers).any(|it| *it != Answer::Holds);
                for (row, tried) in std::mem::take(rows).into_iter().zip(&tried[0]).filter(|_| !is_excused) {
                    holds[row] = self.recorder.is_stable(case, &case.rows[row], tried);
                    let may_differ = tried.run.0.reads_machine || on != On::Elsewhere(0);
                    rows.extend((holds[row] && may_differ).then_some(row));
                }
            }
            if open.iter().all(Vec::is_empty) {
                break;
            }
        }
        Ok(holds)
    }
}
