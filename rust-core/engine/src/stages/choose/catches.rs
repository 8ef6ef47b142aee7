//! Finds the rows that fail on each survivor.

use crate::jvm::service::{MutantService, TrialService};
use crate::model::error::Result;
use crate::model::ids::RowId;
use crate::model::mutant::Survivor;
use crate::model::outcome::Outcome;
use crate::model::points::Lines;
use crate::model::ready::{Catch, Proposal};
use rayon::prelude::*;

/// Tries every row that reaches a survivor's line. A time-out, an exit or a blocked row is no catch.
pub fn find_catches<'a>(
    proposals: &mut [Proposal<'a>],
    survivors: &'a [Survivor],
    trials: &TrialService,
    mutants: &MutantService,
) -> Result<()> {
    let reached: Vec<Lines> = proposals.par_iter().map(|it| Lines::union_of(it.lines.values())).collect();
    let reaching = |survivor: &Survivor| -> Vec<(usize, Vec<RowId>)> {
        let rows_of = |proposal: &Proposal| {
            let rows = proposal.lines.iter().filter(|(_, lines)| survivor.mutant.place.meets(lines));
            rows.map(|(row, _)| *row).collect::<Vec<_>>()
        };
        let near = (0..proposals.len()).filter(|at| survivor.mutant.place.meets(&reached[*at]));
        near.map(|at| (at, rows_of(&proposals[at]))).collect()
    };
    let plans: Vec<_> =
        survivors.iter().map(|it| (it, reaching(it))).filter(|(_, plan)| !plan.is_empty()).collect();
    let wanted = plans.iter().map(|(survivor, plan)| {
        let groups = plan.iter().map(|(position, rows)| {
            let (candidate, setup) =
                (proposals[*position].candidate(), proposals[*position].property.setup());
            (candidate, candidate.trials(setup, rows.iter().copied()))
        });
        (survivor.id(), groups.collect())
    });
    let found = trials.on_mutants(mutants, wanted.collect(), |at, outcomes| {
        let (survivor, plan) = &plans[at];
        let catches = plan.iter().zip(outcomes).map(|((position, rows), outcomes)| {
            let fails = |it: &Outcome| it.ran_its_course() && !proposals[*position].property.holds_in(it);
            let failing = rows.iter().zip(outcomes).filter(|(_, outcome)| outcome.is_some_and(fails));
            (*position, Catch { survivor, rows: failing.map(|(row, _)| *row).collect() })
        });
        catches.filter(|(_, catch)| !catch.rows.is_empty()).collect::<Vec<_>>()
    })?;
    found.into_iter().flatten().for_each(|(position, catch)| proposals[position].catches.push(catch));
    Ok(())
}
