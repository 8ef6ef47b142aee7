//! Chooses the few rows that a ready test carries: by the branches they reach, and then by variety.

use super::proposals::Proposal;
use crate::plan::{RowOrigin, shape_of};
use crate::report::ReadyKind;
use crate::value::Value;
use crate::worker::Branches;
use std::cmp::Reverse;
use std::collections::HashMap;

const MOST_ROWS: usize = 25;
/// More rows of one shape, reaching nothing new, only lengthen a review.
const MOST_OF_A_SHAPE: usize = 3;
/// Rows are added beyond that while a test has fewer than this.
const HANDFUL: usize = 8;
/// A longer row must earn its place with a branch.
const COMFORTABLE_LENGTH: usize = 80;

pub fn choose(proposal: &mut Proposal, suite: Option<&Branches>) {
    let length = |row: usize| {
        proposal
            .row(row)
            .iter()
            .map(|value| if let Value::Text(units) = value { units.len() } else { 4 })
            .sum::<usize>()
    };
    let mut chosen: Vec<usize> =
        proposal.rows.iter().copied().filter(|row| proposal.origin(*row) == RowOrigin::Original).collect();

    for already in suite.into_iter().chain([&Branches::default()]) {
        let mut reached = chosen
            .iter()
            .filter_map(|row| proposal.branches.get(row))
            .fold(already.clone(), |all, more| all.union(more));
        while chosen.len() < MOST_ROWS {
            let gains = proposal.branches.iter().map(|(row, branches)| {
                (branches.difference(&reached).len(), Reverse((proposal.origin(*row), length(*row), *row)))
            });
            let Some((1.., Reverse((_, _, best)))) = gains.max() else { break };
            reached = reached.union(&proposal.branches[&best]);
            chosen.push(best);
        }
    }

    let mut seen = HashMap::new();
    let mut nth_of_shape = |row: usize| {
        *seen
            .entry((proposal.origin(row) == RowOrigin::Field, shape_of(proposal.row(row))))
            .and_modify(|count| *count += 1)
            .or_insert(0)
    };
    chosen.iter().for_each(|row| _ = nth_of_shape(*row));
    let mut rest: Vec<_> = proposal
        .rows
        .iter()
        .filter(|row| !chosen.contains(row))
        .map(|&row| (length(row) > COMFORTABLE_LENGTH, nth_of_shape(row), proposal.origin(row), row))
        .collect();
    rest.sort_unstable();
    // Where the assertion sees the same values on every row, a second row of a shape tells nothing.
    let most_of_a_shape =
        if proposal.property.kind == ReadyKind::FalsifiablyCoupled { 1 } else { MOST_OF_A_SHAPE };
    for (is_long, nth, origin, row) in rest {
        let is_wanted = if is_long {
            chosen.len() < 2
        } else {
            nth < most_of_a_shape || chosen.len() < HANDFUL || origin == RowOrigin::Field
        };
        if is_wanted && chosen.len() < MOST_ROWS {
            chosen.push(row);
        }
    }
    chosen.sort_by_key(|row| (proposal.origin(*row), proposal.row(*row)));
    proposal.rows = chosen;
}
