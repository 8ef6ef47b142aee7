//! A long test that calls one target many times gives dozens of variations on itself. Only the best are kept.

use super::proposals::Proposal;
use super::worth::{ranks, reached};
use crate::report::Skip;
use crate::worker::Branches;
use std::collections::HashMap;

/// For one original and one target. More are kept only for a branch that these miss.
const MOST: usize = 5;

pub fn keep_best(proposals: &mut Vec<Proposal>, suite: Option<&Branches>, skipped: &mut Vec<Skip>) {
    let ranks = ranks(&proposals.iter().collect::<Vec<_>>(), suite);
    let mut best_first: Vec<usize> = (0..proposals.len()).collect();
    best_first.sort_by_key(|position| ranks[*position]);
    let mut families: HashMap<_, (usize, Branches)> = HashMap::new();
    let mut is_kept = vec![false; proposals.len()];
    for position in best_first {
        let proposal = &proposals[position];
        let family = (&proposal.tried.test.id, &proposal.candidate().site.target.id);
        let (count, branches) = families.entry(family).or_default();
        let more = reached(proposal).difference(branches);
        if *count < MOST || !more.is_empty() {
            (*count, *branches) = (*count + 1, branches.union(&more));
            is_kept[position] = true;
        } else {
            skipped.push(proposal.skip(&format!("{MOST} better ones vary the same target in the same test")));
        }
    }
    let mut is_kept = is_kept.into_iter();
    proposals.retain(|_| is_kept.next() == Some(true));
}
