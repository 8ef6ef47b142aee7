//! Shrink: a row that catches goes toward the author's values, and then toward the plainest. A boundary gets its other side.

use super::limits::{MOST_FAULTS_OF_AN_IDEA, VALUE_ROUNDS};
use super::{Review, plainer};
use crate::java::body::form_of;
use crate::model::case::{Example, TestCase};
use crate::model::error::Result;
use crate::model::names::is_position;
use crate::model::outcome::Mark;
use crate::model::rows::RowOrigin;
use crate::model::trial::On;
use crate::model::value::{Row, Value, with_value};
use crate::runs::{Attempt, Tried, oddness};

/// A test case, one of its rows, and others to try in that one's place.
type Alternatives = (usize, usize, Vec<Row>);

/// A row that stays noisy may be serving several faults at once. It gives way to one row for each.
pub fn shrink(review: &Review, cases: &mut [TestCase]) -> Result<()> {
    cases.iter_mut().for_each(|case| plainer::forget_odd_values(case, review.runner.code));
    let mut open = rows_where(cases, |row| !row.catches.is_empty());
    open.retain(|(case, row)| {
        cases[*case].script().is_some() || cases[*case].rows[*row].origin != RowOrigin::Field
    });
    make_plain(review, cases, open)?;
    let is_mixed = |row: &Example| {
        row.origin == RowOrigin::Derived
            && oddness(row, review.runner.code).noise > 0
            && (2..=MOST_FAULTS_OF_AN_IDEA).contains(&row.catches.len())
    };
    let mut parted = Vec::new();
    for (position, row) in rows_where(cases, is_mixed) {
        let rows = &mut cases[position].rows;
        for survivor in rows[row].catches.split_off(1) {
            parted.push((position, rows.len()));
            rows.push(Example { catches: vec![survivor], ..rows[row].clone() });
        }
        parted.push((position, row));
    }
    make_plain(review, cases, parted)?;
    for case in cases {
        let rows = std::mem::take(&mut case.rows);
        case.add_rows(rows);
    }
    Ok(())
}

fn make_plain(review: &Review, cases: &mut [TestCase], mut open: Vec<(usize, usize)>) -> Result<()> {
    for _ in 0..VALUE_ROUNDS {
        let alternatives = |&(case, row): &(usize, usize)| {
            (case, row, plainer::rows(&cases[case], &cases[case].rows[row], review.runner.code))
        };
        let wanted: Vec<Alternatives> = open.iter().map(alternatives).collect();
        let recorded = record(review, cases, &wanted, true)?;
        let stands = review.runner.keep_catches("Rows cut down", &Vec::from_iter(&recorded))?;
        open.clear();
        for (((case, row, _), others), stands) in wanted.into_iter().zip(recorded).zip(stands) {
            if let Some((plainest, _)) = others.rows.into_iter().zip(stands).find(|(_, stands)| *stands) {
                cases[case].rows[row] = plainest;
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
        let is_new = |it: &&Example| cases[*case].rows.iter().all(|row| row.values != it.values);
        let side = others.rows.iter().find(has_turned).filter(is_new);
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
        let (test, target) = (code.of(case.test()), case.target());
        let forms = |row: &Example| {
            Vec::from_iter(case.checks().zip(&row.expected).map(|(check, it)| form_of(test, check, it, code)))
        };
        let rows = others.iter().zip(tried.iter().skip(1)).filter_map(|(values, now)| {
            let mut varied = test.assertions.keys().filter(|it| tried[0].run.0.mark(*it) == Mark::Varied);
            let keeps_others = varied.all(|it| now.run.0.passes(it));
            let is_kept = |at: usize| {
                values[at] == own.values[at] && case.authors_value(&case.inputs[at]) != Some(&values[at])
            };
            let origin = match case.changed_inputs(values) {
                0 => RowOrigin::Original,
                _ if case.script().is_some()
                    && own.origin == RowOrigin::Field
                    && (0..values.len()).any(is_kept) =>
                {
                    RowOrigin::Field
                }
                _ => RowOrigin::Derived,
            };
            let row = Example {
                covered: now.run.1.clone(),
                catches: own.catches.clone(),
                ..Example::new(values.clone(), origin, now.answers.clone())
            };
            let is_fit = forms(&row) == forms(own)
                && (now.is_clean || case.script().is_none())
                && review.runner.recorder.admits(case, &row)
                && !review.suspect_rows.contains(&(&*target.id, values));
            (is_fit && (keeps_others || !is_cautious)).then_some(row)
        });
        TestCase { rows: rows.collect(), ..case.clone() }
    };
    Ok(wanted.iter().zip(tried).map(of_row).collect())
}

/// With one whole number or character one up or down, the inputs that the row has changed first.
fn neighbours(case: &TestCase, row: &Row) -> Vec<Row> {
    let mut inputs: Vec<usize> = (0..row.len()).collect();
    inputs.sort_by_key(|at| case.authors_value(&case.inputs[*at]) == Some(&row[*at]));
    let step = |(at, by): (usize, i64)| {
        let next = row[at]
            .whole_number()?
            .checked_add(by)
            .filter(|it| *it >= 0 || !is_position(&case.parameter(&case.inputs[at]).name))?;
        let next = Value::whole(row[at].primitive()?, next)?;
        Some(with_value(row, at, next))
    };
    inputs.into_iter().flat_map(|at| [(at, 1), (at, -1)]).filter_map(step).collect()
}
