//! How much a ready test adds, its rank, and the short set that has all the gain.

use super::gain::Gain;
use crate::model::points::Branches;
use crate::model::ready::{Proposal, ReadyKind, Worth};
use crate::model::rows::RowOrigin;
use std::cmp::Reverse;
use std::collections::HashMap;

/// Tests without a gain join the short set while it has fewer than this.
const ENOUGH: usize = 20;
/// A test without a gain must be quick to read.
const MOST_CALLS_WITHOUT_GAIN: usize = 6;

/// So must one whose branches are known to hold no fault that it catches.
const MOST_CALLS_FOR_BRANCHES: usize = 9;

/// One for each proposal.
pub fn worth(proposals: &[&Proposal], suite: Option<&Branches>) -> Vec<Worth> {
    let (mut order, _) = best_first(proposals, suite);
    order.sort_by_cached_key(|position| proposals[*position].caught().is_empty());
    let mut ranked: Vec<(usize, usize)> = order.into_iter().zip(1..).collect();
    ranked.sort_unstable();
    let worth = |(position, rank): (usize, usize)| {
        let reached = proposals[position].reached();
        let new_branches = suite.map_or(0, |suite| reached.difference(suite).len());
        Worth { rank, new_branches, beyond_original: reached.len() }
    };
    ranked.into_iter().map(worth).collect()
}

/// Those that together have all the gain. If it `fills`, then the best of the others, one for a target and an
/// original. `is_proven` says that the survivors are known.
pub fn short_set<'a>(
    proposals: &[Proposal<'a>],
    suite: Option<&Branches>,
    is_proven: bool,
    fills: bool,
) -> Vec<Proposal<'a>> {
    // A module with few tests to offer keeps its long and its vague ones.
    let is_picky = proposals.len() > ENOUGH;
    let is_quick_to_read =
        |it: &Proposal, most_calls| it.is_pointed && it.calls <= most_calls && !it.test().has_class_table;
    let may_count = |it: &&Proposal| {
        let lacks_proof = is_proven && it.caught().is_empty();
        !(is_picky && lacks_proof) || is_quick_to_read(it, MOST_CALLS_FOR_BRANCHES)
    };
    let proposals: Vec<&Proposal> = proposals.iter().filter(may_count).collect();
    let (order, with_gain) = best_first(&proposals, suite);
    let mut chosen = order[..with_gain].to_vec();
    // Overloads count as one.
    let target = |position: usize| {
        let target = &proposals[position].candidate().site.target;
        (&target.owner, &target.name)
    };
    let shares =
        |a: usize, b: usize| target(a) == target(b) || proposals[a].test().id == proposals[b].test().id;
    let mut rest = order[with_gain..].to_vec();
    rest.retain(|at| proposals[*at].property.recording.is_none());
    rest.retain(|at| !is_picky || is_quick_to_read(proposals[*at], MOST_CALLS_WITHOUT_GAIN));
    while fills && chosen.len() < ENOUGH {
        rest.retain(|position| !chosen.iter().any(|other| shares(*position, *other)));
        // Each further file brings its imports and set-up to the review.
        let class = |position: usize| proposals[position].test().top_level_class();
        let opens_file = |position: usize| chosen.iter().all(|other| class(*other) != class(position));
        let next = rest.iter().copied().min_by_key(|it| (Reverse(merit(proposals[*it])), opens_file(*it)));
        let Some(next) = next else { break };

        chosen.push(next);
    }
    chosen.sort_unstable();
    chosen.into_iter().map(|position| proposals[position].clone()).collect()
}

/// Whether it has rows from production, and whether it states a property.
fn merit(proposal: &Proposal) -> (bool, bool) {
    (proposal.count_of(RowOrigin::Field) > 0, proposal.property.kind != ReadyKind::FalsifiablyCoupled)
}

/// Positions in `proposals`. First come those that together have all the gain, and the count tells how many;
/// then the best for each target, the second best for each, and so on.
pub fn best_first(proposals: &[&Proposal], suite: Option<&Branches>) -> (Vec<usize>, usize) {
    let mut rest: Vec<usize> = (0..proposals.len()).collect();
    rest.sort_by_cached_key(|position| {
        let proposal = proposals[*position];
        let is_inherited = proposal.test().declaring != proposal.test().class;
        let brevity = (proposal.is_pointed, Reverse(proposal.calls / 2));
        let reach = proposal.reached().len().checked_ilog2();
        let (rows, length) = (proposal.rows.len(), proposal.body.len());
        (Reverse((merit(proposal), !is_inherited, brevity, reach, rows)), length, &proposal.test().id)
    });
    let mut gains: Vec<Gain> = rest.iter().map(|position| Gain::of(proposals[*position], suite)).collect();
    let mut order = Vec::new();
    let largest = |gains: &[Gain]| {
        let open = gains.iter().enumerate().filter(|(_, gain)| !gain.is_empty());
        open.min_by_key(|(_, gain)| Reverse(gain.size())).map(|(at, _)| at)
    };
    while let Some(best) = largest(&gains) {
        let taken = gains.remove(best);
        gains.iter_mut().filter(|gain| !gain.is_empty()).for_each(|gain| gain.remove(&taken));
        order.push(rest.remove(best));
    }
    let mut seen = HashMap::new();
    let mut turn = |position: usize| {
        let target = &proposals[position].candidate().site.target.id;
        *seen.entry(target).and_modify(|count| *count += 1).or_insert(0)
    };
    let mut turns: Vec<(usize, usize)> =
        rest.into_iter().map(|position| (turn(position), position)).collect();
    turns.sort_by_key(|(turn, _)| *turn);
    let with_gain = order.len();
    (order.into_iter().chain(turns.into_iter().map(|(_, position)| position)).collect(), with_gain)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::made::{self, branches};
    use crate::model::ready::Catch;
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

    #[test]
    fn the_short_set_has_all_the_gain_and_then_one_test_for_a_target() {
        let of = |test: &str, target: &str, caught: &[&str]| {
            let candidate = made::candidate(made::test(test, &[target]), &[(RowOrigin::Test, "a")]);
            let catch = |method: &&str| Catch { survivor: made::survivor(method), rows: vec![0.into()] };
            Proposal {
                catches: caught.iter().map(catch).collect(),
                ..made::proposal(candidate, ReadyKind::Linked)
            }
        };
        let mut all =
            vec![of("a", "f", &["x"]), of("b", "f", &["x", "y"]), of("c", "f", &["z"]), of("d", "f", &[])];
        all.extend((0..30).map(|number| of(&format!("t{number}"), &format!("g{number}"), &[])));
        let chosen: Vec<&str> =
            short_set(&all, None, true, true).iter().map(|it| &*it.test().method).collect();
        assert_eq!((&chosen[..3], chosen.len()), (&["b", "c", "t0"][..], ENOUGH));
    }

    proptest! {
        #[test]
        fn each_proposal_gets_one_place(all in prop::collection::vec(("[fg]", 0..16u64), 0..8), suite in 0..16u64) {
            let proposals: Vec<_> = all.iter().map(|(target, bits)| proposal(target, RowOrigin::Test, ReadyKind::Linked, *bits)).collect();
            let mut order = best_first(&proposals.iter().collect::<Vec<_>>(), Some(&branches(suite))).0;
            order.sort_unstable();
            prop_assert_eq!(order, (0..all.len()).collect::<Vec<_>>());
        }
    }
}
