//! What a hint can quote for a survivor that ends without a ready test.

use super::Pool;
use crate::java::body::draft_of;
use crate::java::code::Code;
use crate::model::hint::DraftTest;
use crate::model::mutant::MutantId;
use crate::runs::{WEAK, oddness, weakness};
use itertools::Itertools;

impl<'a> Pool<'a> {
    /// For each survivor, the plainest of the waiting test cases that a trial has seen catch it.
    pub fn drafts(&self, code: &Code) -> impl Iterator<Item = (&'a MutantId, DraftTest)> {
        let weighed =
            self.waiting.iter().filter(|it| !it.caught().is_empty()).map(|it| (weakness(it, code), it));
        let rows =
            weighed.flat_map(|(weakness, case)| case.rows.iter().map(move |row| (weakness, case, row)));
        let catches = rows.flat_map(|it| it.2.catches.iter().map(move |survivor| (survivor.id(), it)));
        // Only a script has been cut down by now.
        let best = catches.into_grouping_map().min_by_key(|_, (weakness, case, row)| {
            (*weakness >= WEAK, case.script().is_none(), *weakness, oddness(row, code))
        });
        best.into_iter().filter_map(move |(id, (weakness, case, row))| {
            Some((id, DraftTest { is_weak: weakness >= WEAK, body: draft_of(case, row, code)? }))
        })
    }
}
