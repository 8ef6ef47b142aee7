//! Measures the branches and lines that each deliverable row reaches.

use crate::jvm::service::TrialService;
use crate::model::effort::Weight;
use crate::model::error::Result;
use crate::model::ids::RowId;
use crate::model::ready::Proposal;
use crate::model::rows::RowOrigin;

/// Rows beyond the budget are given up, since nothing is known of their worth.
pub fn measure(proposals: &mut [Proposal], service: &TrialService) -> Result<()> {
    proposals.iter_mut().for_each(|proposal| proposal.rows = rows_to_measure(proposal));
    let wanted = proposals.iter().map(|proposal| {
        let (candidate, setup) = (proposal.candidate(), proposal.property.setup());
        (candidate, candidate.trials(setup, proposal.rows.iter().copied()))
    });
    let covered = service.coverage(wanted.collect())?;
    for (proposal, covered) in proposals.iter_mut().zip(covered) {
        for (row, covered) in proposal.rows.iter().zip(covered) {
            proposal.branches.extend((!covered.branches.is_empty()).then_some((*row, covered.branches)));
            proposal.lines.insert(*row, covered.lines);
        }
    }
    Ok(())
}

/// Derived rows have a share of their own, since they come last.
fn rows_to_measure(proposal: &Proposal) -> Vec<RowId> {
    let most = match proposal.candidate().baseline.effort.weight() {
        Weight::Light => 200,
        Weight::Middling | Weight::Heavy => 30,
    };
    let (derived, captured): (Vec<RowId>, Vec<RowId>) =
        proposal.rows.iter().partition(|row| proposal.origin(**row) == RowOrigin::Derived);
    captured.into_iter().take(most).chain(derived.into_iter().take(most)).collect()
}
