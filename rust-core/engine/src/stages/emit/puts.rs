//! `keep=all`: writes one PUT for each site and assertion, with all its rows.

use super::class::write_class;
use super::draft::{Draft, DraftMethod};
use super::names::{Namer, method_name};
use crate::java::body::{needs_own_rows, put_body};
use crate::java::code::Code;
use crate::model::candidate::{TriedTest, Variant};
use crate::model::ids::RowId;
use crate::model::outcome::End;
use crate::model::ready::{Fixture, PutClass, PutMethod};
use crate::model::rows::RowOrigin;
use crate::model::suite::Framework;
use crate::model::test::Selection;
use rayon::prelude::*;
use std::collections::BTreeMap;

/// Keeps a class well within its 65,535 constants.
const CELLS_PER_FILE: usize = 15_000;

pub fn puts<'a>(
    tried: &'a [TriedTest],
    selection: &Selection,
    code: &Code,
) -> impl ParallelIterator<Item = PutClass<'a>> {
    let mut by_class: BTreeMap<&str, BTreeMap<Framework, Vec<&Variant>>> = BTreeMap::new();
    for plain in tried.iter().flat_map(|tried| &tried.candidates).map(|tried| &tried.plain) {
        let test = plain.candidate.test;
        by_class.entry(test.top_level_class()).or_default().entry(test.framework).or_default().push(plain);
    }
    let files: Vec<(usize, Vec<_>)> = by_class
        .into_values()
        .flat_map(|frameworks| frameworks.into_values().flat_map(in_files).enumerate())
        .collect();
    files.into_par_iter().filter_map(|(number, variants)| write(number, variants, selection, code))
}

fn in_files<'a>(variants: Vec<&'a Variant<'a>>) -> Vec<Vec<&'a Variant<'a>>> {
    let mut files = vec![Vec::new()];
    let mut cells = 0;
    for variant in variants {
        let size = variant.outcomes.len() * variant.setup.columns.len()
            + 10 * variant.candidate.test.assertions.len();
        if cells > 0 && cells + size > CELLS_PER_FILE {
            files.push(Vec::new());
            cells = 0;
        }
        cells += size;
        files.last_mut().into_iter().for_each(|file| file.push(variant));
    }
    files
}

fn write<'a>(
    number: usize,
    variants: Vec<&'a Variant<'a>>,
    selection: &Selection,
    code: &Code,
) -> Option<PutClass<'a>> {
    let mut namer = Namer::default();
    let (mut drafts, mut methods) = (Vec::new(), Vec::new());
    for variant in variants {
        let (candidate, rows) = (&*variant.candidate, safe_rows(variant));
        let test = code.of(candidate.test);
        // A PUT takes one table of rows, so a test that needs its own as well has none.
        let first_body = variant.assertions.first().map(|assertion| put_body(code, variant, *assertion));
        if rows.is_empty() || first_body.is_none_or(|body| needs_own_rows(test, &body)) {
            continue;
        }
        let mut draft =
            Draft::of(candidate, &rows, namer.unique(method_name(&test, candidate.site, false)), code);
        draft.is_for_merging = false;
        for &assertion in &variant.assertions {
            let name = format!("{}Assertion{}", draft.name, assertion.number());
            let passes = rows.iter().map(|row| variant.outcomes[*row].passes(assertion)).collect();
            methods.push(PutMethod { candidate, assertion, name: name.clone(), passes });
            draft.methods.push(DraftMethod { name, body: put_body(code, variant, assertion) });
        }
        drafts.push(draft);
    }
    let form = &selection.name_forms[drafts.first()?.host.top_level_class()];
    let infix = if number == 0 { "Puts".to_owned() } else { format!("Puts{}", number + 1) };
    Some(PutClass {
        file: write_class(drafts, selection, code, (form, &infix), Fixture::Used).ok()?,
        methods,
    })
}

/// These PUTs run unguarded and with no time limit, so a row that was blocked, hung or killed its JVM stays out.
fn safe_rows(variant: &Variant) -> Vec<RowId> {
    let is_safe =
        |row: &RowId| matches!(variant.outcomes[*row].end, End::Normal | End::Failed | End::Skipped);
    let replays = |row: &RowId| {
        let (replay, original) = (&variant.outcomes[*row], &variant.candidate.baseline.outcome);
        variant.candidate.origin(*row) != RowOrigin::Original
            || variant.assertions.iter().all(|it| replay.passes(*it) == original.passes(*it))
    };
    variant.outcomes.keys().filter(is_safe).filter(replays).collect()
}
