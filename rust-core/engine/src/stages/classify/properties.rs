//! The PUTs that say something beyond their originals, merged where they hold on the same rows.

use super::verdict::Tally;
use crate::java::assertions::operands;
use crate::java::body::with_parameters;
use crate::java::code::Code;
use crate::java::placeholder::FENCE;
use crate::java::syntax::{Node, traced};
use crate::model::candidate::{TriedCandidate, TriedTest, Variant};
use crate::model::finding::Cause;
use crate::model::ids::{AssertionId, RowId};
use crate::model::ready::{Property, ReadyKind};
use crate::model::reason::{Reason, Refusal, Skip};
use crate::model::test::Site;
use rayon::prelude::*;
use std::collections::{BTreeMap, HashSet};
use std::ptr;

/// In the order of their tests, sites and first assertions.
pub fn properties<'a>(tried: &'a [TriedTest], code: &Code) -> Vec<Property<'a>> {
    let candidates = tried.par_iter().flat_map_iter(|tried| &tried.candidates);
    candidates.flat_map_iter(|tried| of_candidate(tried, code)).collect()
}

/// A crash shows in every variant. The one that links most makes the test that passes once the bug is mended.
pub fn broken_by<'p, 'a>(cause: &Cause, properties: &'p [Property<'a>]) -> Option<&'p Property<'a>> {
    let is_broken = |property: &&Property| {
        let is_its_own = property.variant.is(cause.variant)
            && cause.assertion.is_some_and(|it| property.assertions.contains(&it));
        let breaks = |row: &RowId| {
            property.assertions.iter().any(|own| !property.variant.outcomes[*row].mark(*own).held())
        };
        is_its_own && cause.rows.iter().all(breaks)
    };
    properties.iter().filter(is_broken).max_by_key(|property| property.variant.id)
}

/// Why each candidate that passes on further rows has no property.
pub fn without_property(tried: &[TriedTest], properties: &[Property]) -> Vec<Skip> {
    let served: HashSet<*const Site> =
        properties.iter().map(|it| ptr::from_ref(it.variant.candidate.site)).collect();
    let skip = |tried: &TriedCandidate| {
        let candidate = &tried.plain.candidate;
        let held = tried.variants().flat_map(|variant| {
            let passing = variant.assertions.iter().filter(|it| candidate.baseline.outcome.passes(**it));
            passing.map(move |it| (variant, Tally::of_variant(variant, *it, |_| true)))
        });
        let is_reached = held
            .filter(|(_, tally)| tally.passed > 0)
            .map(|(it, tally)| it.is_linked() || tally.varied > 0)
            .max()?;
        let refusal = if is_reached { Refusal::ChecksNothing } else { Refusal::RowsChangeNothing };
        Some(Skip::at_line(&candidate.test.id, candidate.site.line, Reason::NoReadyTest(refusal)))
    };
    let candidates = tried.iter().flat_map(|tried| &tried.candidates);
    candidates
        .filter(|tried| !served.contains(&ptr::from_ref(tried.plain.candidate.site)))
        .filter_map(skip)
        .collect()
}

fn of_candidate<'a>(tried: &'a TriedCandidate, code: &Code) -> Vec<Property<'a>> {
    let mut properties: Vec<Property> = Vec::new();
    // Linked variants go first: where one says all that the paper's does, the paper's is dropped.
    for variant in tried.variants().rev() {
        let mut by_rows: BTreeMap<Vec<RowId>, Vec<(AssertionId, ReadyKind)>> = BTreeMap::new();
        for &assertion in &variant.assertions {
            let passes = |row: &RowId| variant.outcomes[*row].passes(assertion);
            let rows: Vec<RowId> = variant.outcomes.keys().filter(passes).collect();
            let covers = |other: &Property| {
                other.assertions.contains(&assertion)
                    && rows.iter().all(|row| other.rows.binary_search(row).is_ok())
            };
            if let Some(kind) = kind(code, variant, assertion).filter(|_| !properties.iter().any(covers)) {
                by_rows.entry(rows).or_default().push((assertion, kind));
            }
        }
        properties.extend(by_rows.into_iter().map(|(rows, merged)| Property {
            variant,
            kind: merged.iter().map(|(_, kind)| *kind).min().unwrap_or(ReadyKind::FalsifiablyCoupled),
            assertions: merged.into_iter().map(|(assertion, _)| assertion).collect(),
            rows,
        }));
    }
    properties.sort_by_key(|property| property.assertions[0]);
    properties
}

fn kind(code: &Code, variant: &Variant, assertion: AssertionId) -> Option<ReadyKind> {
    let test = variant.candidate.test;
    let tally = Tally::of_variant(variant, assertion, |_| true);
    if tally.passed == 0 || !variant.candidate.baseline.outcome.passes(assertion) {
        None
    } else if variant.is_linked() {
        (!is_tautology(code, variant, assertion)).then_some(ReadyKind::Linked)
    } else if tally.rejected > 0 {
        Some(ReadyKind::FalsifiablyCoupled)
    } else {
        (tally.varied > 0 && !test.assertions[assertion].is_weak && !is_tautology(code, variant, assertion))
            .then_some(ReadyKind::GeneralOracle)
    }
}

/// Whether it compares the parameter with itself.
fn is_tautology(code: &Code, variant: &Variant, assertion: AssertionId) -> bool {
    let test = code.of(variant.candidate.test);
    let edits = with_parameters(test, &variant.setup.bindings, &variant.setup.columns, code);
    let text = |node: Node| match edits.text_of(node.span()) {
        own if own.starts_with(FENCE) => own,
        _ => edits.text_of(traced(node).span()),
    };
    let is_parameter_only =
        |node: Node| !traced(node).walk().any(Node::is_call) || text(node).starts_with(FENCE);
    operands(test.assertion(assertion)).is_some_and(|[a, b]| text(a) == text(b) && is_parameter_only(a))
}
