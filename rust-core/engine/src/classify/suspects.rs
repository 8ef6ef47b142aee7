//! Picks the rows that may show a bug, so that they can be run again for their failure.

use super::properties::operands;
use super::verdict::Tally;
use crate::plan::RowOrigin;
use crate::select::Test;
use crate::syntax::traced;
use crate::trials::{Candidate, Run, Suspect, TriedTest};
use crate::value::Value;
use crate::worker::{End, Outcome, mark};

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

pub fn suspects(tried: &TriedTest) -> Vec<Suspect> {
    let mut suspects = Vec::new();
    for (position, candidate) in tried.candidates.iter().enumerate() {
        let mut add = |run: usize, assertion: Option<usize>, rows: Vec<usize>| {
            let outcomes = &candidate.runs[run].outcomes;
            suspects.extend(rows.into_iter().take(ROWS_PER_CAUSE).map(|row| Suspect {
                candidate: position,
                run,
                row,
                assertion,
                outcome: outcomes[row].clone(),
            }));
        };
        // With links the test is consistent again, so only a row that crashes every variant counts.
        let crashes = |row: &usize| {
            candidate.rows[*row].origin == RowOrigin::Field
                && candidate.runs.iter().all(|run| is_accident(&run.outcomes[*row]))
        };
        let mut crashing: Vec<usize> = (0..candidate.rows.len()).filter(crashes).collect();
        crashing.sort_by_key(|row| &candidate.runs[0].outcomes[*row].thrown);
        let ending =
            |row: &usize| (&candidate.runs[0].outcomes[*row].thrown, &candidate.runs[0].outcomes[*row].end);
        crashing.chunk_by(|a, b| ending(a) == ending(b)).for_each(|rows| add(0, None, rows.to_vec()));

        for (number, run) in candidate.runs.iter().enumerate() {
            for &assertion in &run.assertions {
                add(number, Some(assertion), exceptions(tried.test, candidate, run, assertion));
            }
        }
    }
    suspects
}

fn is_accident(outcome: &Outcome) -> bool {
    outcome.counts()
        && (matches!(outcome.end, End::TimedOut | End::Crashed(_))
            || outcome.thrown.as_deref().is_some_and(|class| ACCIDENTS.contains(&class)))
}

/// The few rows that break a property which holds for most.
fn exceptions(test: &Test, candidate: &Candidate, run: &Run, assertion: usize) -> Vec<usize> {
    let tally = Tally::of_run(candidate, run, assertion, |origin| origin != RowOrigin::Derived);
    // An assertion on fixed values that most rows pass is no property: they merely miss what it checks.
    let is_property = tally.varied >= FEWEST_PASSING
        && tally.varied * 2 > tally.passed
        && !test.assertions[assertion].is_weak;
    if !is_property
        || tally.passed < tally.rejected * PASSING_PER_FAILING
        || is_direct(test, candidate, run, assertion)
    {
        return Vec::new();
    }
    let rejected = |origin: RowOrigin| -> Vec<usize> {
        let is_exception = |row: &usize| {
            let (planned, outcome) = (&candidate.rows[*row], &run.outcomes[*row]);
            // Code treats null as "nothing" on purpose, and a test passes empty text to see just that.
            let is_nothing = |value: &Value| {
                *value == Value::Null || origin == RowOrigin::Test && *value == Value::text("")
            };
            planned.origin == origin
                && outcome.end == End::Normal
                && outcome.mark(assertion) == mark::REJECTED
                && !planned.row.iter().any(is_nothing)
        };
        (0..candidate.rows.len()).filter(is_exception).collect()
    };
    // Other tests' rows were often chosen to be special, so they tell only where the argument should come back.
    let mut of_tests = rejected(RowOrigin::Test);
    if !run.is_linked() || of_tests.len() > MOST_SURPRISING_TEST_ROWS {
        of_tests.clear();
    }
    [rejected(RowOrigin::Field), of_tests].concat()
}

/// `f(x)` equals `x`, which every normalizer breaks on purpose.
fn is_direct(test: &Test, candidate: &Candidate, run: &Run, assertion: usize) -> bool {
    let is_site = |node| candidate.site.calls.contains(&traced(node).id);
    let is_parameter =
        |node: crate::syntax::Node| run.links.iter().any(|(slot, _)| test.slots[*slot].node == node.id);
    operands(test, assertion)
        .is_some_and(|[a, b]| is_site(a) && is_parameter(b) || is_site(b) && is_parameter(a))
}
