//! What a hint can quote for a survivor that ends without a ready test.

use super::Pool;
use super::limits::REPEATS;
use crate::java::body::draft_of;
use crate::model::error::Result;
use crate::model::hint::DraftTest;
use crate::model::mutant::MutantId;
use crate::model::trial::On;
use crate::runs::{Attempt, CaseRunner, WEAK, oddness, weakness};
use itertools::Itertools;

impl<'a> Pool<'a> {
    /// For each survivor, the plainest of the waiting test cases that a trial has seen catch it.
    pub fn drafts(&self, runner: &CaseRunner) -> Result<Vec<(&'a MutantId, DraftTest)>> {
        let code = runner.code;
        let weighed =
            self.waiting.iter().filter(|it| !it.caught().is_empty()).map(|it| (weakness(it, code), it));
        let rows =
            weighed.flat_map(|(weakness, case)| case.rows.iter().map(move |row| (weakness, case, row)));
        let catches = rows.flat_map(|it| it.2.catches.iter().map(move |survivor| (survivor.id(), it)));
        // Only a script has been cut down by now.
        let best = catches.into_grouping_map().min_by_key(|_, (weakness, case, row)| {
            (*weakness >= WEAK, case.script().is_none(), *weakness, oddness(row, code))
        });
        let best = best.into_iter().sorted_by_key(|it| it.0).collect_vec();
        // One that draws by chance differs on any survivor now and then.
        let repeats = |work: u64| (REPEATS.1 / work.max(1)).min(REPEATS.0);
        let attempts = best.iter().flat_map(|&(_, (_, case, row))| {
            let again = move |number| Attempt { case, on: On::Again(number), rows: vec![&row.values] };
            (0..repeats(case.origin.baseline.effort.work())).map(again)
        });
        let mut tried = runner.run("Tests run again", &Vec::from_iter(attempts))?.into_iter().flatten();
        let steady = best.into_iter().filter_map(|(id, (weakness, case, row))| {
            let runs =
                tried.by_ref().take(repeats(case.origin.baseline.effort.work()) as usize).collect_vec();
            let body = draft_of(case, row, code).filter(|_| runs.iter().all(|it| it.passes(row)))?;
            Some((id, DraftTest { is_weak: weakness >= WEAK, body }))
        });
        Ok(steady.collect())
    }
}
