//! Drops a proposal that only repeats others: the same check of the same target, with no new row and no new branch.

use super::fingerprint::fingerprint;
use super::proposals::Proposal;
use crate::generate::with_parameters;
use crate::value::Row;
use crate::worker::Branches;
use std::cmp::Reverse;
use std::collections::{HashMap, HashSet};

pub fn drop_repeats(proposals: &mut Vec<Proposal>) {
    let mut richest_first: Vec<usize> = (0..proposals.len()).collect();
    richest_first.sort_by_key(|at| (Reverse(proposals[*at].rows.len()), proposals[*at].body.len()));
    let mut covered: HashMap<_, (HashSet<&Row>, Branches)> = HashMap::new();
    let mut adds = vec![false; proposals.len()];
    for position in richest_first {
        let proposal = &proposals[position];
        let (test, property) = (proposal.tried.test, proposal.property);
        let edits = with_parameters(test, proposal.run());
        let checks: String =
            property.assertions.iter().map(|own| edits.text_of(test.span_of(*own)) + "\n").collect();
        let kind = (&test.class.name, &proposal.candidate().site.target.id, property.kind as u8);
        let (rows, branches) = covered.entry((kind, fingerprint(&format!("{{{checks}}}")))).or_default();
        let (known_rows, known_branches) = (rows.len(), branches.len());
        rows.extend(proposal.rows.iter().map(|row| proposal.row(*row)));
        *branches = proposal.branches.values().fold(branches.clone(), |all, more| all.union(more));
        adds[position] = rows.len() > known_rows || branches.len() > known_branches;
    }
    let mut adds = adds.into_iter();
    proposals.retain(|_| adds.next() == Some(true));
}
