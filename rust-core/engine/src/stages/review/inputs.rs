//! Aim: a property keeps only the links that it needs, and only the inputs that its check notices.

use super::limits::{MOST_TRIED_ALONE, PASSING_WITNESSES, VALUES_PER_INPUT};
use super::{Review, aim, sift};
use crate::java::body::expects_its_argument;
use crate::model::case::Input;
use crate::model::case::{Answer, Example, TestCase};
use crate::model::error::Result;
use crate::model::ids::SlotId;
use crate::model::outcome::Mark;
use crate::model::ready::ReadyKind;
use crate::model::reason::Refusal;
use crate::model::rows::RowOrigin;
use crate::model::trial::On;
use crate::model::value::{Row, Value, with_value};
use crate::runs::{Attempt, CaseRunner, Tried};
use std::collections::HashSet;

/// Also runs each on all its rows, in the form that it has now.
pub fn narrow<'a>(
    review: &Review<'a>,
    cases: &mut Vec<TestCase<'a>>,
    refused: &mut Vec<(TestCase<'a>, Refusal)>,
) -> Result<()> {
    drop_idle_links(review.runner, cases)?;
    let mut telling = telling_inputs(review.runner, cases)?.into_iter();
    sift(cases, refused, |case| {
        keep_inputs(case, &telling.next().unwrap_or_default());
        case.inputs.is_empty().then_some(Refusal::RowsChangeNothing)
    });
    aim::measure(review.runner, cases, true)?;
    sift(cases, refused, |case| {
        let test = review.runner.code.of(case.test());
        // A link claims something of every row. Code treats null as "nothing" on purpose, so that refutes none.
        let refuting =
            HashSet::<&Row>::from_iter(case.rejected.iter().filter(|row| !row.contains(&Value::Null))).len();
        let is_direct = case.assertions().any(|own| {
            case.site().is_some_and(|site| expects_its_argument(test, site, &case.bindings(), own))
        });
        // A link is a coincidence if more rows refute it than it holds on, or any where it says that f(x) equals x.
        let is_coincidence =
            case.kind() == ReadyKind::Linked && refuting > if is_direct { 0 } else { case.rows.len() };
        is_coincidence
            .then_some(Refusal::Coincidence)
            .or((!case.has_new_row()).then_some(Refusal::NeedsOtherStep))
    });
    Ok(())
}

/// A `false` or a `0` often appears again by chance. Such a link can go, and every row still pass.
fn drop_idle_links(runner: &CaseRunner, cases: &mut [TestCase]) -> Result<()> {
    let links = |case: &TestCase| Vec::from_iter(case.arguments().flat_map(|input| input.links.clone()));
    let all: Vec<Vec<SlotId>> = cases.iter().map(links).collect();
    for turn in 0..all.iter().map(Vec::len).max().unwrap_or(0).min(MOST_TRIED_ALONE) {
        let mut fewer = Vec::new();
        for at in (0..cases.len()).filter(|at| turn < all[*at].len() && links(&cases[*at]).len() > 1) {
            let mut case = cases[at].clone();
            case.rows.truncate(2 * PASSING_WITNESSES);
            for input in &mut case.inputs {
                if let Input::Argument(argument) = input {
                    argument.links.retain(|link| *link != all[at][turn]);
                }
            }
            fewer.push((at, case));
        }
        let attempts = Vec::from_iter(fewer.iter().map(|(_, case)| Attempt::of(case, On::Real)));
        for ((at, case), tried) in fewer.iter().zip(runner.run("Links tried", &attempts)?) {
            if tried.iter().zip(&case.rows).all(|(tried, row)| tried.passes(row)) {
                cases[*at].inputs.clone_from(&case.inputs);
            }
        }
    }
    Ok(())
}

/// For each, the positions of those that can change by themselves, and that the checks then notice or follow.
fn telling_inputs(runner: &CaseRunner, cases: &[TestCase]) -> Result<Vec<Vec<usize>>> {
    let changed_alone = |case: &TestCase| -> Option<Vec<Vec<Row>>> {
        let original: Row =
            case.inputs.iter().map(|input| case.authors_value(input).cloned()).collect::<Option<_>>()?;
        let (derived, captured): (Vec<&Example>, _) =
            case.rows.iter().partition(|row| row.origin == RowOrigin::Derived);
        let [captured, derived] =
            [captured, derived].map(|rows| Vec::from_iter(rows.into_iter().map(|row| &row.values)));
        let of_input = |at: usize| {
            let (mut seen, mut rows) = (HashSet::from([&original[at]]), Vec::new());
            for source in [&captured, &Vec::from_iter(&case.rejected), &derived] {
                let new = source.iter().map(|row| &row[at]).filter(|it| seen.insert(it));
                rows.extend(new.take(VALUES_PER_INPUT).map(|it| with_value(&original, at, it.clone())));
            }
            rows
        };
        (original.len() > 1 && case.caught().is_empty()).then(|| (0..original.len()).map(of_input).collect())
    };
    let rows: Vec<Option<Vec<Vec<Row>>>> = cases.iter().map(changed_alone).collect();
    let attempts = cases.iter().zip(&rows).flat_map(|(case, rows)| {
        rows.iter().flatten().map(move |rows| Attempt { case, on: On::Real, rows: rows.iter().collect() })
    });
    let mut tried = runner.run("Inputs tried", &attempts.collect::<Vec<_>>())?.into_iter();
    let of_case = |(case, rows): (&TestCase, &Option<_>)| {
        let is_linked = case.kind() == ReadyKind::Linked;
        let notices = |tried: &Tried| {
            case.assertions().any(|own| match tried.run.0.mark(own) {
                Mark::Varied => !case.test().assertions[own].is_weak,
                mark => mark == Mark::Rejected && !is_linked,
            })
        };
        let tells = |at: &usize| {
            rows.as_ref().and_then(|_| tried.next()).is_none_or(|tried| {
                tried.iter().any(|it| it.answers.iter().all(|answer| *answer == Answer::Holds))
                    && (case.inputs[*at].argument().is_some_and(|it| !it.links.is_empty())
                        || tried.iter().any(notices))
            })
        };
        (0..case.inputs.len()).filter(tells).collect()
    };
    Ok(cases.iter().zip(&rows).map(of_case).collect())
}

/// Rows that were rejected for another input may pass now, so they run again.
fn keep_inputs(case: &mut TestCase, positions: &[usize]) {
    if positions.len() < case.inputs.len() {
        let narrow = |row: &Row| -> Row { positions.iter().map(|at| row[*at].clone()).collect() };
        let rejected = std::mem::take(&mut case.rejected).into_iter();
        let expected = case.rows[0].expected.clone();
        case.rows.extend(rejected.map(|row| Example::new(row, RowOrigin::Derived, expected.clone())));
        case.inputs = positions.iter().map(|at| case.inputs[*at].clone()).collect();
        let mut seen = HashSet::new();
        case.rows.retain_mut(|row| {
            row.values = narrow(&row.values);
            seen.insert(row.values.clone())
        });
    }
}
