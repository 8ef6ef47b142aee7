//! Shrink: a row that catches goes toward the author's values, and then toward the plainest. A boundary gets its other side.

use super::Review;
use super::limits::{SMALLER_ROWS, VALUE_ROUNDS};
use crate::java::body::form_of;
use crate::model::case::{Example, TestCase};
use crate::model::error::Result;
use crate::model::outcome::Mark;
use crate::model::rows::{COMFORTABLE_LENGTH, RowOrigin};
use crate::model::trial::On;
use crate::model::types::Primitive;
use crate::model::value::{Row, Value, with_value};
use crate::runs::{Attempt, Tried, oddness};

/// A test case, one of its rows, and others to try in that one's place.
type Alternatives = (usize, usize, Vec<Row>);

pub fn shrink(review: &Review, cases: &mut [TestCase]) -> Result<()> {
    let mut open = rows_where(cases, |row| !row.catches.is_empty() && row.origin != RowOrigin::Field);
    for _ in 0..VALUE_ROUNDS {
        let wanted: Vec<Alternatives> = open
            .iter()
            .map(|&(case, row)| (case, row, smaller(&cases[case], &cases[case].rows[row])))
            .collect();
        let recorded = record(review, cases, &wanted, true)?;
        let stands = review.runner.keep_catches("Rows cut down", &Vec::from_iter(&recorded))?;
        open.clear();
        for (((case, row, _), others), stands) in wanted.into_iter().zip(recorded).zip(stands) {
            let catching =
                others.rows.into_iter().zip(stands).filter_map(|(other, stands)| stands.then_some(other));
            if let Some(best) =
                catching.min_by_key(|other| (changed_inputs(&cases[case], &other.values), oddness(other)))
            {
                cases[case].rows[row] = best;
                open.push((case, row));
            }
        }
    }
    Ok(())
}

/// Beside a row that catches a moved boundary goes the next value for which the condition turns out otherwise.
pub fn add_other_sides(review: &Review, cases: &mut [TestCase]) -> Result<()> {
    let on_boundary = rows_where(cases, |row| row.catches.iter().any(|it| it.id().moves_boundary()));
    let wanted: Vec<Alternatives> = on_boundary
        .into_iter()
        .map(|(case, row)| (case, row, neighbours(&cases[case], &cases[case].rows[row].values)))
        .collect();
    for ((case, row, _), others) in wanted.iter().zip(record(review, cases, &wanted, false)?) {
        let own = &cases[*case].rows[*row];
        let differing = |it: &Example| it.values.iter().zip(&own.values).position(|(a, b)| a != b);
        // Where every value gives another result, only other lines show that the condition has turned.
        let has_turned = |it: &&Example| {
            let mut same_input = others.rows.iter().filter(|other| differing(other) == differing(it));
            it.expected != own.expected
                && (it.covered.lines != own.covered.lines || same_input.any(|it| it.expected == own.expected))
        };
        let side = others
            .rows
            .iter()
            .find(has_turned)
            .filter(|it| cases[*case].rows.iter().all(|row| row.values != it.values));
        cases[*case].rows.extend(side.map(|it| Example { catches: Vec::new(), ..it.clone() }));
    }
    Ok(())
}

fn rows_where(cases: &[TestCase], is_wanted: impl Fn(&Example) -> bool) -> Vec<(usize, usize)> {
    let all = cases.iter().enumerate().flat_map(|(at, case)| (0..case.rows.len()).map(move |row| (at, row)));
    all.filter(|(case, row)| is_wanted(&cases[*case].rows[*row])).collect()
}

/// Each test case on those of the alternatives that could share a table with the row, and with that row's catches.
/// With `is_cautious`, none may break an assertion of the author's that follows the row, which could show a bug.
fn record<'a>(
    review: &Review,
    cases: &[TestCase<'a>],
    wanted: &[Alternatives],
    is_cautious: bool,
) -> Result<Vec<TestCase<'a>>> {
    let attempts = wanted.iter().map(|(case, row, others)| {
        let own = others.first().map(|_| &cases[*case].rows[*row].values);
        Attempt { case: &cases[*case], on: On::Real, rows: own.into_iter().chain(others).collect() }
    });
    let (code, tried) = (review.runner.code, review.runner.run("Rows tried", &attempts.collect::<Vec<_>>())?);
    let of_row = |((case, row, others), tried): (&Alternatives, Vec<Tried>)| {
        let (case, own) = (&cases[*case], &cases[*case].rows[*row]);
        let (test, target) = (code.of(case.test()), &*case.site().target.id);
        let forms = |row: &Example| {
            Vec::from_iter(case.checks().zip(&row.expected).map(|(check, it)| form_of(test, check, it, code)))
        };
        let rows = others.iter().zip(tried.iter().skip(1)).filter_map(|(values, now)| {
            let keeps_others = test
                .assertions
                .keys()
                .all(|it| tried[0].run.0.mark(it) != Mark::Varied || now.run.0.passes(it));
            let origin =
                if changed_inputs(case, values) == 0 { RowOrigin::Original } else { RowOrigin::Derived };
            let row = Example {
                covered: now.run.1.clone(),
                catches: own.catches.clone(),
                ..Example::new(values.clone(), origin, now.answers.clone())
            };
            let is_fit = forms(&row) == forms(own)
                && review.runner.recorder.admits(case, &row)
                && !review.suspect_rows.contains(&(target, values));
            (is_fit && (keeps_others || !is_cautious)).then_some(row)
        });
        TestCase { rows: rows.collect(), ..case.clone() }
    };
    Ok(wanted.iter().zip(tried).map(of_row).collect())
}

fn changed_inputs(case: &TestCase, row: &Row) -> usize {
    case.inputs.iter().zip(row).filter(|(input, value)| case.authors_value(input) != Some(value)).count()
}

/// Rows one step plainer: with a value put back, with an element less, or with less text. A word that a person
/// chose stays whole.
fn smaller(case: &TestCase, row: &Example) -> Vec<Row> {
    let mut rows = Vec::new();
    for (at, (value, input)) in row.values.iter().zip(&case.inputs).enumerate() {
        let own = case.authors_value(input).filter(|own| *own != value);
        let is_made_up = own.is_some() && (row.origin == RowOrigin::Derived || oddness(row).1 > 0)
            || value.length() > COMFORTABLE_LENGTH;
        let cut = is_made_up.then(|| value.with_each_leaf(&with_less_text)).into_iter().flatten();
        let others = own.cloned().into_iter().chain(value.with_one_less()).chain(cut);
        let others =
            others.filter_map(|it| it.conformed(&case.parameter(input).kind)).filter(|it| it != value);
        rows.extend(others.take(SMALLER_ROWS).map(|it| with_value(&row.values, at, it)));
    }
    rows
}

fn with_less_text(leaf: &Value) -> Vec<Value> {
    let units = leaf.units().unwrap_or_default();
    let widths = std::iter::successors(Some(units.len() / 2), |it| (*it > 1).then(|| it.div_ceil(2)));
    let cuts = widths
        .filter(|it| *it > 0)
        .flat_map(|width| (0..units.len()).step_by(width).map(move |start| (start, width)));
    cuts.map(|(start, width)| {
        leaf.with_units(units[..start].iter().chain(units.iter().skip(start + width)).copied().collect())
    })
    .collect()
}

/// With one whole number or character one up or down, the inputs that the row has changed first.
fn neighbours(case: &TestCase, row: &Row) -> Vec<Row> {
    let mut inputs: Vec<usize> = (0..row.len()).collect();
    inputs.sort_by_key(|at| case.authors_value(&case.inputs[*at]) == Some(&row[*at]));
    let step = |(at, by): (usize, i64)| {
        let number: i64 =
            if let Value::Char(unit) = row[at] { unit.into() } else { row[at].to_json().parse().ok()? };
        let kind = row[at].primitive().filter(|it| !matches!(it, Primitive::Float | Primitive::Double))?;
        Some(with_value(row, at, Value::whole(kind, number.checked_add(by)?)?))
    };
    inputs.into_iter().flat_map(|at| [(at, 1), (at, -1)]).filter_map(step).collect()
}
