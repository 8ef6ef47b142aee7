//! The properties that are worth a ready test: each once, with the rows that could go in a repository.

use super::Dropped;
use super::fingerprint::fingerprint;
use super::reading::{call_count, is_pointed};
use crate::java::body::ready_body;
use crate::java::code::Code;
use crate::model::ids::{RowId, Step};
use crate::model::ready::{Property, Proposal, Trim};
use crate::model::reason::Refusal;
use crate::model::rows::RowOrigin;
use crate::model::value::Row;
use rayon::prelude::*;
use std::borrow::Cow;
use std::cmp::Reverse;
use std::collections::{BTreeMap, HashSet};
use std::path::PathBuf;

/// Beyond this a value is no longer something that a reviewer reads.
const LONGEST_TEXT: usize = 500;

pub fn distinct<'a>(
    properties: &'a [Property<'a>],
    code: &Code,
    local_paths: &[PathBuf],
) -> (Vec<Proposal<'a>>, Vec<Dropped<'a>>) {
    let below_root = local_paths.iter().filter(|path| path.parent().is_some());
    let local_paths: Vec<Cow<str>> = below_root.map(|path| path.to_string_lossy()).collect();
    let propose = |property: &'a Property<'a>| {
        let candidate = &property.variant.candidate;
        let rows = property
            .rows
            .iter()
            .copied()
            .filter(|row| is_portable(candidate.row(*row), &local_paths) && !throws_on(property, *row));
        let body = ready_body(code, property, Trim::Bold).map_err(|why| (property, why))?;
        if code.of(candidate.test).depends_on_machine() {
            return Err((property, Refusal::DependsOnMachine));
        }
        let test = code.of(candidate.test);
        let (calls, is_pointed) = (call_count(&body, test), is_pointed(property, test));
        Ok((
            fingerprint(&body),
            Proposal { calls, is_pointed, ..Proposal::new(property, body, rows.collect()) },
        ))
    };

    // Lines of a table of examples give one test many times over, each with another original.
    let mut twins: BTreeMap<_, Vec<(usize, Proposal)>> = BTreeMap::new();
    let mut skipped = Vec::new();
    for (position, result) in properties.par_iter().map(propose).collect::<Vec<_>>().into_iter().enumerate() {
        match result {
            Ok((fingerprint, proposal)) => {
                let (class, columns) = (&proposal.test().class, &proposal.property.variant.setup.columns);
                twins.entry((class, columns, fingerprint)).or_default().push((position, proposal));
            }
            Err(skip) => skipped.push(skip),
        }
    }
    let mut kept: Vec<(usize, Proposal)> =
        twins.into_values().filter_map(|twins| without_what_the_suite_checks(twins, &mut skipped)).collect();
    kept.sort_by_key(|(position, _)| *position);
    (kept.into_iter().map(|(_, proposal)| proposal).collect(), skipped)
}

/// Keeps the twin with most rows, without those that the others' originals already check.
fn without_what_the_suite_checks<'a>(
    mut twins: Vec<(usize, Proposal<'a>)>,
    dropped: &mut Vec<Dropped<'a>>,
) -> Option<(usize, Proposal<'a>)> {
    let checked: HashSet<&Row> =
        twins.iter().flat_map(|(_, twin)| &twin.candidate().originals.rows).collect();
    twins.sort_by_key(|(_, twin)| Reverse(twin.rows.len()));
    let (position, mut best) = twins.remove(0);
    let candidate = best.candidate();
    let refusal = match best.has_new_row() {
        true => Refusal::SuiteChecksRows,
        false if best.property.rows.iter().any(|row| throws_on(best.property, *row)) => {
            Refusal::NeedsOtherAssertion
        }
        false => Refusal::NoPortableRow,
    };
    best.rows.retain(|row| {
        candidate.origin(*row) == RowOrigin::Original || !checked.contains(candidate.row(*row))
    });
    let of_twins = if best.has_new_row() { Refusal::Repeats } else { refusal.clone() };
    dropped.extend(twins.iter().map(|(_, twin)| (twin.property, of_twins.clone())));
    dropped.extend((!best.has_new_row()).then_some((best.property, refusal)));
    best.has_new_row().then_some((position, best))
}

/// The calls of an assertion that the test cannot do without stay, and would end it on this row.
fn throws_on(property: &Property, row: RowId) -> bool {
    let mut kept =
        property.test().assertions.keys().filter(|it| !property.left_out.contains(&Step::Assertion(*it)));
    kept.any(|assertion| property.throws(assertion, row))
}

/// A path of this machine would mean something else, or nothing, on the next.
fn is_portable(row: &Row, local_paths: &[Cow<str>]) -> bool {
    let is_local = |text: String| local_paths.iter().any(|path| text.contains(&**path));
    row.iter().all(|value| value.length() <= LONGEST_TEXT && !value.texts().any(is_local))
}
