//! Picks the rows that may show a bug, so that they can be run again for their failure.

use super::verdict::Tally;
use crate::java::body::expects_its_argument;
use crate::java::code::{Code, TestCode};
use crate::model::candidate::{TriedCandidate, TriedTest, Variant};
use crate::model::finding::Suspect;
use crate::model::ids::{AssertionId, RowId};
use crate::model::outcome::{End, Mark, Outcome};
use crate::model::rows::RowOrigin;
use crate::model::value::Value;

const ROWS_PER_CAUSE: usize = 5;
/// A property must hold on this many rows, and on this many for each that it fails on.
const FEWEST_PASSING: usize = 5;
const PASSING_PER_FAILING: usize = 4;
/// When tests pass more values of a kind than this, their authors know how the code treats it.
const MOST_SURPRISING_TEST_ROWS: usize = 2;

/// What the JVM throws by itself, when code did not foresee a value.
const ACCIDENTS: [&str; 8] = [
    "java.lang.NullPointerException",
    "java.lang.IndexOutOfBoundsException",
    "java.lang.ArrayIndexOutOfBoundsException",
    "java.lang.StringIndexOutOfBoundsException",
    "java.lang.ArithmeticException",
    "java.lang.NegativeArraySizeException",
    "java.lang.ClassCastException",
    "java.lang.StackOverflowError",
];

pub fn suspects<'a>(tried: &'a [TriedTest], code: &Code) -> Vec<Suspect<'a>> {
    let mut suspects = Vec::new();
    let mut add = |variant, assertion, rows: &[RowId]| {
        suspects.extend(rows.iter().take(ROWS_PER_CAUSE).map(|&row| Suspect { variant, row, assertion }));
    };
    // A failure's message could repeat the secret.
    for tried in tried.iter().filter(|tried| !tried.plan.holds_secret).flat_map(|tried| &tried.candidates) {
        let plain = &tried.plain;
        let ending = |row: &RowId| (&plain.outcomes[*row].thrown, &plain.outcomes[*row].end);
        crashing_rows(tried).chunk_by(|a, b| ending(a) == ending(b)).for_each(|rows| add(plain, None, rows));
        for variant in tried.variants() {
            for &assertion in &variant.assertions {
                add(variant, Some(assertion), &exceptions(code.of(plain.candidate.test), variant, assertion));
            }
        }
    }
    suspects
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
        || expects_its_argument(test, variant, assertion)
    {
        return Vec::new();
    }
    let rejected = |origin: RowOrigin| -> Vec<RowId> {
        let is_exception = |row: &RowId| {
            let (planned, outcome) = (&variant.candidate.rows[*row], &variant.outcomes[*row]);
            // Code treats null as "nothing" on purpose, and a test passes empty text to see just that.
            let is_nothing = |value: &Value| {
                *value == Value::Null || origin == RowOrigin::Test && *value == Value::text("")
            };
            planned.origin == origin
                && outcome.end == End::Normal
                && outcome.mark(assertion) == Mark::Rejected
                && !planned.row.iter().any(is_nothing)
        };
        variant.outcomes.keys().filter(is_exception).collect()
    };
    // Other tests' rows were often chosen to be special, so they tell only where the argument should come back.
    let mut of_tests = rejected(RowOrigin::Test);
    if !variant.is_linked() || of_tests.len() > MOST_SURPRISING_TEST_ROWS {
        of_tests.clear();
    }
    [rejected(RowOrigin::Field), of_tests].concat()
}

