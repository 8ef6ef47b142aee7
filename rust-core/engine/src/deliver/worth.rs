//! How much a ready test adds, to rank it and to say why.

use super::proposals::Proposal;
use crate::plan::RowOrigin;
use crate::report::ReadyKind;
use crate::worker::Branches;
use std::cmp::Reverse;
use std::collections::HashMap;

pub struct Worth {
    /// Zero when the suite's own branches were not measured.
    pub new_branches: usize,
    pub beyond_original: usize,
}

/// The branches that its rows reach and its original does not.
pub fn reached(proposal: &Proposal) -> Branches {
    proposal
        .rows
        .iter()
        .filter_map(|row| proposal.branches.get(row))
        .fold(Branches::default(), |all, more| all.union(more))
}

impl Worth {
    pub fn of(proposal: &Proposal, suite: Option<&Branches>) -> Worth {
        let reached = reached(proposal);
        Worth {
            new_branches: suite.map_or(0, |suite| reached.difference(suite).len()),
            beyond_original: reached.len(),
        }
    }

    pub fn reason(&self, proposal: &Proposal) -> String {
        let counted =
            |count: usize, one: &str, many: &str| format!("{count} {}", if count == 1 { one } else { many });
        let (field, further) = (
            proposal.count_of(RowOrigin::Field),
            proposal.rows.len() - proposal.count_of(RowOrigin::Original),
        );
        let rows = if field > 0 {
            counted(field, "production value", "production values")
        } else {
            counted(further, "further value", "further values")
        };
        let claim = match proposal.property.kind {
            ReadyKind::Linked => format!("the result follows the argument on {rows}"),
            ReadyKind::GeneralOracle => format!("a general check, on {rows}"),
            ReadyKind::FalsifiablyCoupled => format!("holds for {rows} and rejects others"),
        };
        match self {
            Worth { new_branches: 1.., .. } => format!(
                "reaches {} that no test reaches; {claim}",
                counted(self.new_branches, "branch", "branches")
            ),
            Worth { beyond_original: 1.., .. } => format!(
                "{claim}; reaches {} that its original misses",
                counted(self.beyond_original, "branch", "branches")
            ),
            _ => claim,
        }
    }
}

/// Each proposal's rank, from 1. First come those that together reach most new branches; then the best
/// for each target, the second best for each, and so on.
pub fn ranks(proposals: &[&Proposal], suite: Option<&Branches>) -> Vec<usize> {
    let mut rest: Vec<usize> = (0..proposals.len()).collect();
    rest.sort_by_cached_key(|position| {
        let proposal = proposals[*position];
        let has_field_rows = proposal.count_of(RowOrigin::Field) > 0;
        let is_property = proposal.property.kind != ReadyKind::FalsifiablyCoupled;
        let brevity = Reverse(proposal.body.lines().count() / 10);
        (
            Reverse((
                has_field_rows,
                is_property,
                reached(proposal).len().checked_ilog2(),
                brevity,
                proposal.rows.len(),
            )),
            &proposal.tried.test.id,
        )
    });
    let mut gains: Vec<Branches> = rest
        .iter()
        .map(|position| {
            suite.map_or_else(Branches::default, |suite| reached(proposals[*position]).difference(suite))
        })
        .collect();
    let mut order = Vec::new();
    while let Some((1.., Reverse(best))) =
        gains.iter().enumerate().map(|(at, gain)| (gain.len(), Reverse(at))).max()
    {
        let taken = gains.remove(best);
        gains.iter_mut().filter(|gain| !gain.is_empty()).for_each(|gain| *gain = gain.difference(&taken));
        order.push(rest.remove(best));
    }
    let mut seen = HashMap::new();
    let mut turn = |position: usize| {
        *seen
            .entry(&proposals[position].candidate().site.target.id)
            .and_modify(|count| *count += 1)
            .or_insert(0)
    };
    let mut turns: Vec<(usize, usize)> =
        rest.into_iter().map(|position| (turn(position), position)).collect();
    turns.sort_by_key(|(turn, _)| *turn);

    let mut ranks = vec![0; proposals.len()];
    for (rank, position) in
        order.into_iter().chain(turns.into_iter().map(|(_, position)| position)).enumerate()
    {
        ranks[position] = rank + 1;
    }
    ranks
}
