//! Writes the test that reproduces a finding.

use super::class::write_class;
use super::draft::Draft;
use super::names::method_name;
use crate::java::body::{needs_own_rows, put_body, ready_body};
use crate::java::code::Code;
use crate::model::finding::{Cause, FindingKind};
use crate::model::ids::RowId;
use crate::model::ready::{GeneratedFile, Property, Trim};
use crate::model::test::Selection;
use std::collections::HashMap;

/// One for each cause, where it can be written.
pub fn reproducers(
    causes: &[Cause],
    properties: &[Property],
    selection: &Selection,
    code: &Code,
) -> Vec<Option<GeneratedFile>> {
    let mut counts: HashMap<&str, usize> = HashMap::new();
    let written = causes.iter().map(|cause| {
        let candidate = &cause.variant.candidate;
        let test = code.of(candidate.test);
        let number = counts.entry(candidate.test.top_level_class()).or_default();
        *number += 1;
        let draft = Draft::of(candidate, &cause.rows, method_name(&test, candidate.site, true), code)
            .with_body(body(code, cause, properties)?);
        let draft = Draft { has_time_limit: cause.kind == FindingKind::Hang, ..draft };
        write_class(vec![draft], selection, code, &format!("Finding{number}"), Trim::Whole).ok()
    });
    written.collect()
}

fn body(code: &Code, cause: &Cause, properties: &[Property]) -> Option<String> {
    let (test, variant) = (code.of(cause.variant.candidate.test), cause.variant);
    // A crash shows in every variant. The one that links most makes the test that passes once the bug is mended.
    let is_its_own = |property: &&Property| match cause.assertion {
        Some(assertion) => property.variant.is(variant) && property.assertions.contains(&assertion),
        None => property.variant.shares_candidate(variant),
    };
    let breaks = |property: &Property, row: RowId| {
        property.assertions.iter().any(|own| !property.variant.outcomes[row].mark(*own).held())
    };
    let tidy = (properties.iter().filter(is_its_own))
        .filter(|property| cause.rows.iter().all(|row| breaks(property, *row)))
        .max_by_key(|property| property.variant.id)
        .and_then(|property| ready_body(code, property, Trim::Whole).ok());
    let spoiled = variant.assertions.iter().copied().find(|it| !variant.outcomes[cause.rows[0]].passes(*it));
    let whole = || cause.assertion.or(spoiled).map(|assertion| put_body(code, variant, assertion));
    tidy.or_else(whole).filter(|body| !needs_own_rows(test, body))
}
