//! Keeps one test for one idea. A test with a gain that no other has is always kept.

use super::fingerprint::fingerprint;
use super::worth::best_first;
use super::{Dropped, sift};
use crate::java::body::with_parameters;
use crate::java::code::Code;
use crate::java::syntax::{Edits, Source};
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
    let mut ideas: HashMap<_, Branches> = HashMap::new();
    let mut seen = 0;
    sift(proposals, order, |proposal| {
        seen += 1;
        let (test, site, reached) = (proposal.test(), proposal.candidate().site, proposal.reached());
        let heir = *heirs.entry((&test.path, test.node, &site.calls)).or_insert(&test.class);
        let check =
            (&test.class, &site.target.id, proposal.property.kind, fingerprint(&check_of(proposal, code)));
        let (rows, of_check) = checks.entry(check).or_default();
        let (count, of_family) = families.entry((&test.id, &site.target.id)).or_default();
        let idea = (&test.id, &site.target.id, fingerprint(&without_texts(check_of(proposal, code))));
        let is_known_idea = ideas.get(&idea).is_some_and(|known| reached.difference(known).is_empty());
        let has_new_row = proposal.rows.iter().any(|row| !rows.contains(proposal.row(*row)));
        if seen > with_gain {
            if *heir != test.class {
                return Some(Refusal::Inherited);
            } else if is_known_idea || !has_new_row && reached.difference(of_check).is_empty() {
                return Some(Refusal::Repeats);
            } else if *count >= MOST && reached.difference(of_family).is_empty() {
                return Some(Refusal::BetterVariations(MOST));
            }
        }
        let of_idea = ideas.entry(idea).or_default();
        *of_idea = of_idea.union(&reached);
        rows.extend(proposal.property.rows.iter().map(|row| proposal.row(*row)));
        (*of_check, *of_family, *count) = (of_check.union(&reached), of_family.union(&reached), *count + 1);
        None
    })
}

fn check_of(proposal: &Proposal, code: &Code) -> String {
    let (test, property) = (proposal.test(), proposal.property);
    let edits = with_parameters(code.of(test), property.variant, code);
    let spans = property.assertions.iter().map(|own| test.assertions[*own].span.clone());
    format!("{{{}}}", spans.map(|span| edits.text_of(span) + "\n").collect::<String>())
}

/// One original often makes one check of several names in turn.
fn without_texts(check: String) -> String {
    let source = Source::parse(check);
    let mut edits = Edits::new(&source);
    let texts =
        source.root().walk().filter(|node| matches!(node.kind(), "string_literal" | "character_literal"));
    texts.for_each(|text| edits.replace(text.span(), "\"\""));
    edits.apply()
}
