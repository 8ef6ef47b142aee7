//! How much a ready test adds, and its rank.

use crate::model::branches::Branches;
use crate::model::ready::{Proposal, ReadyKind, Worth};
use crate::model::rows::RowOrigin;
use std::cmp::Reverse;
use std::collections::HashMap;

/// One for each proposal.
pub fn worth(proposals: &[&Proposal], suite: Option<&Branches>) -> Vec<Worth> {
    let mut ranked: Vec<(usize, usize)> = best_first(proposals, suite).into_iter().zip(1..).collect();
    ranked.sort_unstable();
    let worth = |(position, rank): (usize, usize)| {
        let reached = proposals[position].reached();
        let new_branches = suite.map_or(0, |suite| reached.difference(suite).len());
        Worth { rank, new_branches, beyond_original: reached.len() }
    };
    ranked.into_iter().map(worth).collect()
}

/// Positions in `proposals`. First come those that together reach most new branches; then the best
/// for each target, the second best for each, and so on.
pub fn best_first(proposals: &[&Proposal], suite: Option<&Branches>) -> Vec<usize> {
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
                proposal.reached().len().checked_ilog2(),
                brevity,
                proposal.rows.len(),
            )),
            &proposal.test().id,
        )
    });
    let mut gains: Vec<Branches> = rest
        .iter()
        .map(|position| {
            suite.map_or_else(Branches::default, |suite| proposals[*position].reached().difference(suite))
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
    order.into_iter().chain(turns.into_iter().map(|(_, position)| position)).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::made::{self, branches};
    use proptest::prelude::*;

    fn proposal(target: &str, origin: RowOrigin, kind: ReadyKind, bits: u64) -> Proposal<'static> {
        let candidate = made::candidate(made::test("t", &[target]), &[(origin, "a")]);
        Proposal { branches: [(0.into(), branches(bits))].into(), ..made::proposal(candidate, kind) }
    }

    #[test]
    fn new_branches_lead_and_then_each_target_has_its_turn() {
        let proposals = [
            proposal("f", RowOrigin::Test, ReadyKind::FalsifiablyCoupled, 0),
            proposal("f", RowOrigin::Test, ReadyKind::Linked, 0),
            proposal("f", RowOrigin::Field, ReadyKind::FalsifiablyCoupled, 0),
            proposal("g", RowOrigin::Test, ReadyKind::FalsifiablyCoupled, 0b0001),
            proposal("h", RowOrigin::Test, ReadyKind::FalsifiablyCoupled, 0b0110),
            proposal("h", RowOrigin::Test, ReadyKind::FalsifiablyCoupled, 0b1111),
        ];
        let worth = worth(&proposals.iter().collect::<Vec<_>>(), Some(&branches(0b0001)));
        assert_eq!(worth.iter().map(|it| it.rank).collect::<Vec<_>>(), [6, 5, 2, 4, 3, 1]);
        assert_eq!(worth[5], Worth { rank: 1, new_branches: 3, beyond_original: 4 });
    }

    proptest! {
        #[test]
        fn each_proposal_gets_one_place(all in prop::collection::vec(("[fg]", 0..16u64), 0..8), suite in 0..16u64) {
            let proposals: Vec<_> = all.iter().map(|(target, bits)| proposal(target, RowOrigin::Test, ReadyKind::Linked, *bits)).collect();
            let mut order = best_first(&proposals.iter().collect::<Vec<_>>(), Some(&branches(suite)));
            order.sort_unstable();
            prop_assert_eq!(order, (0..all.len()).collect::<Vec<_>>());
        }
    }
}
