//! Measures the branches that each deliverable row reaches.

use crate::jvm::service::TrialService;
use crate::model::error::Result;
use crate::model::ids::RowId;
use crate::model::ready::Proposal;
use crate::model::rows::RowOrigin;

/// About this much time goes to the rows of one proposal, within the bounds below.
const MICROS_PER_PROPOSAL: u64 = 100_000;
const FEWEST_ROWS: u64 = 30;
const MOST_ROWS: u64 = 300;

pub fn measure(proposals: &mut [Proposal], service: &TrialService) -> Result<()> {
    let rows: Vec<Vec<RowId>> = proposals.iter().map(rows_to_measure).collect();
    let wanted = proposals.iter().zip(&rows).map(|(proposal, rows)| {
        let (candidate, setup) = (proposal.candidate(), proposal.property.variant.setup.clone());
        (candidate, candidate.trials(setup, rows.iter().copied()))
    });
    let reached = service.branches(wanted.collect())?;
    for ((proposal, rows), reached) in proposals.iter_mut().zip(rows).zip(reached) {
        proposal.branches = rows.into_iter().zip(reached).filter(|(_, it)| !it.is_empty()).collect();
    }
    Ok(())
}

/// Derived rows have a share of their own, since they come last.
fn rows_to_measure(proposal: &Proposal) -> Vec<RowId> {
    let micros = proposal.candidate().baseline.micros;
    let most = (MICROS_PER_PROPOSAL / micros.max(1)).clamp(FEWEST_ROWS, MOST_ROWS) as usize;
    let (derived, captured): (Vec<RowId>, Vec<RowId>) =
        proposal.rows.iter().partition(|row| proposal.origin(**row) == RowOrigin::Derived);
    captured.into_iter().take(most).chain(derived.into_iter().take(most)).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::made;
    use crate::model::outcome::End;
    use crate::model::ready::ReadyKind;

    #[test]
    fn a_slower_test_has_fewer_rows_measured_and_as_many_derived_ones() {
        let measured = |micros| {
            let rows = [[(RowOrigin::Test, ""); 400].as_slice(), &[(RowOrigin::Derived, ""); 40]].concat();
            let mut candidate = made::candidate(made::test("t", &["f"]), &rows);
            candidate.baseline = made::baseline(made::outcome(End::Normal, "="), micros);
            let rows = rows_to_measure(&made::proposal(candidate, ReadyKind::Linked));
            let captured = rows.partition_point(|row| usize::from(*row) < 400);
            (captured, rows.len() - captured)
        };
        assert_eq!([0, 1_000, 1_000_000].map(measured), [(300, 40), (100, 40), (30, 30)]);
    }
}
