//! Drops a proposal that only repeats others: the same check of the same target, with no new row and no new branch.

use super::fingerprint::fingerprint;
use super::{Dropped, sift};
use crate::java::body::with_parameters;
use crate::java::code::Code;
use crate::model::branches::Branches;
use crate::model::ready::Proposal;
use crate::model::reason::Refusal;
use crate::model::value::Row;
use std::cmp::Reverse;
use std::collections::{HashMap, HashSet};

pub fn drop_repeats<'a>(proposals: &mut Vec<Proposal<'a>>, code: &Code) -> Vec<Dropped<'a>> {
    let mut richest_first: Vec<usize> = (0..proposals.len()).collect();
    richest_first.sort_by_key(|at| (Reverse(proposals[*at].rows.len()), proposals[*at].body.len()));
    let mut covered: HashMap<_, (HashSet<&Row>, Branches)> = HashMap::new();
    let dropped = sift(proposals, richest_first, |proposal| {
        let (test, property) = (proposal.test(), proposal.property);
        let edits = with_parameters(code.of(test), property.variant);
        let spans = property.assertions.iter().map(|own| test.assertions[*own].span.clone());
        let checks: String = spans.map(|span| edits.text_of(span) + "\n").collect();
        let kind = (&test.class, &proposal.candidate().site.target.id, property.kind);
        let (rows, branches) = covered.entry((kind, fingerprint(&format!("{{{checks}}}")))).or_default();
        let (known_rows, known_branches) = (rows.len(), branches.len());
        rows.extend(proposal.rows.iter().map(|row| proposal.row(*row)));
        *branches = proposal.branches.values().fold(branches.clone(), |all, more| all.union(more));
        rows.len() > known_rows || branches.len() > known_branches
    });
    dropped.iter().map(|proposal| (proposal.property, Refusal::Repeats)).collect()
}
