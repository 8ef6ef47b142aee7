//! Describes each finding, and writes the test that reproduces it.

use super::{Depot, FINDINGS};
use crate::classify::{Cause, Property};
use crate::error::Result;
use crate::files;
use crate::generate::{
    Draft, DraftMethod, Trim, generate, method_name, needs_own_rows, put_body, ready_body,
};
use crate::plan::{PlannedRow, RowOrigin};
use crate::report::{Finding, FindingKind, json_row};
use crate::worker::mark;

pub fn write_findings(depot: &Depot, causes: &[Cause]) -> Result<Vec<Finding>> {
    let mut findings = Vec::new();
    for (position, cause) in causes.iter().enumerate() {
        let candidate = &cause.tried.candidates[cause.suspects[0].candidate];
        let rows = || cause.suspects.iter().map(|suspect| &*candidate.rows[suspect.row]);
        let earlier = causes[..position]
            .iter()
            .filter(|other| other.tried.test.top_level_class() == cause.tried.test.top_level_class())
            .count();
        findings.push(Finding {
            kind: cause.kind,
            test: cause.tried.test.id.clone(),
            target: candidate.site.target.id.clone(),
            rows: rows().map(|planned| json_row(&planned.row)).collect(),
            origins: rows().map(origin).collect(),
            failure: cause.failure.clone(),
            also_in: cause.also_in.iter().map(ToString::to_string).collect(),
            reproducer: write_reproducer(depot, cause, earlier + 1)?,
        });
    }
    findings.sort_by(|a, b| (&a.test, &a.target, &a.failure).cmp(&(&b.test, &b.target, &b.failure)));
    Ok(findings)
}

fn origin(planned: &PlannedRow) -> String {
    let kind = match planned.origin {
        RowOrigin::Field => "field",
        RowOrigin::Derived => "derived",
        RowOrigin::Original | RowOrigin::Test => "test",
    };
    planned
        .place
        .as_ref()
        .filter(|place| !place.is_empty())
        .map_or_else(|| kind.to_owned(), |place| format!("{kind}: {place}"))
}

fn write_reproducer(depot: &Depot, cause: &Cause, number: usize) -> Result<Option<String>> {
    let (test, first) = (cause.tried.test, cause.suspects[0]);
    let candidate = &cause.tried.candidates[first.candidate];
    // A crash shows in every variant. The one that links most makes the test that passes once the bug is mended.
    let is_its_own = |property: &&Property| {
        property.candidate == first.candidate
            && first
                .assertion
                .is_none_or(|assertion| property.run == first.run && property.assertions.contains(&assertion))
    };
    let breaks = |property: &Property, row: usize| {
        property.assertions.iter().any(|assertion| {
            !matches!(candidate.runs[property.run].outcomes[row].mark(*assertion), mark::SAME | mark::VARIED)
        })
    };
    let properties = cause
        .tried
        .properties
        .iter()
        .filter(is_its_own)
        .filter(|property| cause.suspects.iter().all(|suspect| breaks(property, suspect.row)));
    let run = &candidate.runs[first.run];
    let spoiled =
        run.assertions.iter().copied().find(|assertion| !run.outcomes[first.row].passes(*assertion));
    let whole = || first.assertion.or(spoiled).map(|assertion| put_body(test, run, assertion));
    let tidy = properties
        .max_by_key(|property| property.run)
        .and_then(|property| ready_body(test, &candidate.runs[property.run], property, Trim::Whole).ok());
    let Some(body) = tidy.or_else(whole).filter(|body| !needs_own_rows(test, body)) else { return Ok(None) };

    let name = method_name(test, candidate.site, true);
    let rows: Vec<usize> = cause.suspects.iter().map(|suspect| suspect.row).collect();
    let draft = Draft {
        has_time_limit: cause.kind == FindingKind::Hang,
        ..Draft::of(test, candidate, name.clone(), vec![DraftMethod { name, body }], &rows)
    };
    let Ok(generated) =
        generate(&[draft], depot.selection, &format!("Finding{number}"), Trim::Whole, depot.encoding())
    else {
        return Ok(None);
    };
    let file = format!("{FINDINGS}/{}", generated.path);
    files::write(&depot.module.output_dir.join(&file), &generated.bytes)?;
    Ok(Some(file))
}
