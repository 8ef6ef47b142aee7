//! Picks the rows that may show a bug, so that they can be run again for their failure.

use super::findings::takes_objects;
use super::verdict::Tally;
use crate::java::assertions::operands;
use crate::java::body::expects_its_argument;
use crate::java::code::{Code, TestCode};
use crate::java::syntax::traced;
use crate::java::throws::ACCIDENTS;
use crate::model::candidate::{TriedCandidate, TriedTest, Variant};
use crate::model::finding::Suspect;
use crate::model::ids::{AssertionId, RowId};
use crate::model::outcome::{End, Mark, Outcome};
use crate::model::rows::RowOrigin;
use crate::model::value::{Row, Value};
use std::collections::HashSet;

const ROWS_PER_CAUSE: usize = 5;
/// A property must hold on this many rows, and on this many for each that it fails on.
const FEWEST_PASSING: usize = 5;
const PASSING_PER_FAILING: usize = 4;
/// When tests pass more values of a kind than this, their authors know how the code treats it.
const MOST_SURPRISING_TEST_ROWS: usize = 2;

pub fn suspects<'a>(tried: &'a [TriedTest], code: &Code) -> Vec<Suspect<'a>> {
    let (mut suspects, borne) = (Vec::new(), borne_rows(tried));
    let mut add = |variant, assertion, rows: &[RowId]| {
        suspects.extend(rows.iter().take(ROWS_PER_CAUSE).map(|&row| Suspect { variant, row, assertion }));
    };
    // A failure's message could repeat the secret.
    for tried in tried.iter().filter(|tried| !tried.plan.holds_secret).flat_map(|tried| &tried.candidates) {
        let plain = &tried.plain;
        let ending = |row: &RowId| (&plain.outcomes[*row].thrown, &plain.outcomes[*row].end);
        let mut crashing = crashing_rows(tried);
        crashing.retain(|row| !is_wrong_for_its_object(plain, *row, &borne, code));
        crashing.chunk_by(|a, b| ending(a) == ending(b)).for_each(|rows| add(plain, None, rows));
        for variant in tried.variants() {
            for &assertion in &variant.assertions {
                add(variant, Some(assertion), &exceptions(code.of(plain.candidate.test), variant, assertion));
            }
        }
    }
    suspects
}

/// The field rows on which some test of their target ends normally.
fn borne_rows<'a>(tried: &'a [TriedTest]) -> HashSet<(&'a str, &'a Row)> {
    let of_variant = |variant: &'a Variant| {
        let candidate = &*variant.candidate;
        let is_borne = |row: &RowId| {
            let outcome = &variant.outcomes[*row];
            candidate.origin(*row) == RowOrigin::Field
                && outcome.end == End::Normal
                && outcome.thrown.is_none()
        };
        variant.outcomes.keys().filter(is_borne).map(|row| (&*candidate.site.target.id, candidate.row(row)))
    };
    tried.iter().flat_map(TriedTest::variants).flat_map(of_variant).collect()
}

/// In production the call went to another object, such as a map that has the key.
fn is_wrong_for_its_object(
    variant: &Variant,
    row: RowId,
    borne: &HashSet<(&str, &Row)>,
    code: &Code,
) -> bool {
    let (target, values) = (&variant.candidate.site.target, variant.candidate.row(row));
    let hangs_on_state = match variant.outcomes[row].thrown.as_deref().unwrap_or_default() {
        "java.lang.NullPointerException" => !values.contains(&Value::Null),
        thrown => thrown == "java.lang.ClassCastException",
    };
    takes_objects(target, code) && (hangs_on_state || borne.contains(&(&*target.id, values)))
}

/// With links the test is consistent again, so only a row that crashes every variant counts.
fn crashing_rows(tried: &TriedCandidate) -> Vec<RowId> {
    let plain = &tried.plain;
    let crashes = |row: &RowId| {
        plain.candidate.origin(*row) == RowOrigin::Field
            && tried.variants().all(|variant| is_accident(&variant.outcomes[*row]))
    };
    let mut rows: Vec<RowId> = plain.outcomes.keys().filter(crashes).collect();
    rows.sort_by_key(|row| &plain.outcomes[*row].thrown);
    rows
}

fn is_accident(outcome: &Outcome) -> bool {
    outcome.counts()
        && (matches!(outcome.end, End::TimedOut | End::Crashed(_))
            || outcome.thrown.as_deref().is_some_and(|class| ACCIDENTS.contains(&class)))
}

/// The few rows that break a property which holds for most.
fn exceptions(test: TestCode, variant: &Variant, assertion: AssertionId) -> Vec<RowId> {
    let tally = Tally::of_variant(variant, assertion, |origin| origin != RowOrigin::Derived);
    // An assertion on fixed values that most rows pass is no property: they merely miss what it checks.
    let is_property = tally.varied >= FEWEST_PASSING
        && tally.varied * 2 > tally.passed
        && !test.assertions[assertion].is_weak;
    if !is_property
        || tally.passed < tally.rejected * PASSING_PER_FAILING
        || expects_its_argument(test, variant.candidate.site, &variant.links, assertion)
    {
        return Vec::new();
    }
    let rejected = |origin: RowOrigin| -> Vec<RowId> {
        let is_exception = |row: &RowId| {
            let (planned, outcome) = (&variant.candidate.rows[*row], &variant.outcomes[*row]);
            // Code treats null as "nothing" on purpose, and a test passes empty or malformed text on purpose.
            let is_special = |value: &Value| match value {
                Value::Text(units) => {
                    origin == RowOrigin::Test && (units.is_empty() || String::from_utf16(units).is_err())
                }
                _ => *value == Value::Null,
            };
            planned.origin == origin
                && outcome.end == End::Normal
                && outcome.mark(assertion) == Mark::Rejected
                && !planned.row.iter().any(is_special)
        };
        variant.outcomes.keys().filter(is_exception).collect()
    };
    // Other tests' rows were often chosen to be special, so they tell only where the argument should come back.
    let mut of_tests = rejected(RowOrigin::Test);
    let is_argument =
        |node| variant.links.iter().any(|link| [node, traced(node)].contains(&test.slot(link.slot)));
    let should_come_back =
        operands(test.assertion(assertion)).is_some_and(|both| both.into_iter().any(is_argument));
    if !should_come_back || of_tests.len() > MOST_SURPRISING_TEST_ROWS {
        of_tests.clear();
    }
    [rejected(RowOrigin::Field), of_tests].concat()
}
