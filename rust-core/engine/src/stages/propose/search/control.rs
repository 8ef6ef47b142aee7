//! A value that comes from the clock, or from what a JVM's earlier tests have left, differs on every survivor. So a
//! row that differs runs on the real code again, and elsewhere.

use super::Search;
use super::catching::Rows;
use super::limits::CONTROLLED_ROWS;
use crate::model::case::{Answer, Example};
use crate::model::error::Result;
use crate::model::key::key_of;
use crate::model::mutant::Survivor;
use crate::model::trial::On;
use crate::runs::{Attempt, Tried};
use itertools::izip;

/// Takes back each of the survivors' answers that has changed there too.
pub fn discount_unsteady(
    search: &Search,
    wanted: &[(&Survivor, Rows)],
    tried: &mut [Vec<Vec<Tried>>],
) -> Result<()> {
    let mut differing = Vec::new();
    for (position, ((_, rows), tried)) in wanted.iter().zip(tried).enumerate() {
        for ((test, rows), tried) in rows.iter().zip(tried) {
            let has_other_value = |(row, tried): &(&&Example, &mut Tried)| {
                row.expected.iter().zip(&tried.answers).any(|(real, it)| real != it && it.value().is_some())
            };
            let runs = rows.iter().zip(tried).filter(has_other_value).take(CONTROLLED_ROWS);
            differing.push((position, &test.case, Vec::from_iter(runs)));
        }
    }
    let attempts = differing.iter().flat_map(|(position, case, runs)| {
        // No earlier run will do, since the clock may have moved on only after it.
        let again = On::Again(key_of(wanted[*position].0.id()).short());
        let rows = || runs.iter().map(|(row, _)| &row.values).collect();
        [again, On::Elsewhere { situation: 0, is_anew: false }].map(|on| Attempt { case, on, rows: rows() })
    });
    let controls = search.runner.run("Rows run again", &Vec::from_iter(attempts))?;
    for ((.., runs), both) in differing.into_iter().zip(controls.chunks(2)) {
        for ((row, tried), again, elsewhere) in izip!(runs, &both[0], &both[1]) {
            let answers = izip!(&row.expected, &mut tried.answers, &again.answers, &elsewhere.answers);
            for (real, found, again, elsewhere) in answers {
                if real != found
                    && (real != again || real != elsewhere && matches!(elsewhere, Answer::Value(_)))
                {
                    found.clone_from(real);
                }
            }
        }
    }
    Ok(())
}
