//! Writes the test that reproduces a finding.

use super::class::write_class;
use super::draft::{Draft, DraftMethod};
use super::names::method_name;
use crate::java::body::{Columns, crash_body, needs_own_rows, print, put_body};
use crate::java::code::Code;
use crate::model::case::TestCase;
use crate::model::finding::{Cause, FindingKind};
use crate::model::ready::{Fixture, GeneratedFile};
use crate::model::test::Selection;
use std::collections::HashMap;

/// One for each cause, where it can be written. `broken` has the property that each breaks, if there is one.
pub fn reproducers(
    causes: &[Cause],
    broken: &[Option<TestCase>],
    selection: &Selection,
    code: &Code,
) -> Vec<Option<GeneratedFile>> {
    let mut counts: HashMap<&str, usize> = HashMap::new();
    let written = causes.iter().zip(broken).map(|(cause, broken)| {
        let (variant, candidate) = (cause.variant, &cause.variant.candidate);
        let (test, class) = (code.of(candidate.test), candidate.test.top_level_class());
        let infix = format!("Finding{}", counts.entry(class).and_modify(|it| *it += 1).or_insert(1));
        let tidy = || broken.as_ref().and_then(|case| print(case, &Columns::all(case, code), code).ok());
        let body = match cause.assertion {
            Some(assertion) => tidy().unwrap_or_else(|| put_body(code, variant, assertion)),
            None => crash_body(code, variant, cause.rows[0]),
        };
        if needs_own_rows(test, &body) {
            return None;
        }
        let mut draft = Draft::of(candidate, &cause.rows, method_name(&test, candidate.site, true), code);
        draft.methods.push(DraftMethod { name: draft.name.clone(), body });
        draft.has_time_limit = cause.kind == FindingKind::Hang;
        write_class(vec![draft], selection, code, (&selection.name_forms[class], &infix), Fixture::Used).ok()
    });
    written.collect()
}
