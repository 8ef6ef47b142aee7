//! Keeps one test for one idea. A test with a gain that no other has is always kept.

use super::fingerprint::fingerprint;
use super::worth::best_first;
use super::{Dropped, sift};
use crate::java::body::with_parameters;
use crate::java::code::Code;
use crate::model::key::Key;
use crate::model::points::Branches;
use crate::model::ready::Proposal;
use crate::model::reason::Refusal;
use crate::model::value::Row;
use std::collections::{HashMap, HashSet};

/// For one original and one target. More are kept only for a branch that these miss.
const MOST: usize = 5;

pub fn drop_variations<'a>(
    proposals: &mut Vec<Proposal<'a>>,
    code: &Code,
    suite: Option<&Branches>,
) -> Vec<Dropped<'a>> {
    let (order, with_gain) = best_first(&proposals.iter().collect::<Vec<_>>(), suite);
    let mut heirs = HashMap::new();
    let mut checks: HashMap<_, (HashSet<&Row>, Branches)> = HashMap::new();
    let mut families: HashMap<_, (usize, Branches)> = HashMap::new();
    let mut seen = 0;
    sift(proposals, order, |proposal| {
        seen += 1;
        let (test, site, reached) = (proposal.test(), proposal.candidate().site, proposal.reached());
        let heir = *heirs.entry((&test.path, test.node, &site.calls)).or_insert(&test.class);
        let check = (&test.class, &site.target.id, proposal.property.kind, check_of(proposal, code));
        let (rows, of_check) = checks.entry(check).or_default();
        let (count, of_family) = families.entry((&test.id, &site.target.id)).or_default();
        let has_new_row = proposal.rows.iter().any(|row| !rows.contains(proposal.row(*row)));
        if seen > with_gain {
            if *heir != test.class {
                return Some(Refusal::Inherited);
            } else if !has_new_row && reached.difference(of_check).is_empty() {
                return Some(Refusal::Repeats);
            } else if *count >= MOST && reached.difference(of_family).is_empty() {
                return Some(Refusal::BetterVariations(MOST));
            }
        }
        rows.extend(proposal.property.rows.iter().map(|row| proposal.row(*row)));
        (*of_check, *of_family, *count) = (of_check.union(&reached), of_family.union(&reached), *count + 1);
        None
    })
}

fn check_of(proposal: &Proposal, code: &Code) -> Key {
    let (test, property) = (proposal.test(), proposal.property);
    let edits = with_parameters(code.of(test), property.variant);
    let spans = property.assertions.iter().map(|own| test.assertions[*own].span.clone());
    fingerprint(&format!("{{{}}}", spans.map(|span| edits.text_of(span) + "\n").collect::<String>()))
}
