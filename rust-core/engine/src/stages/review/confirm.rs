//! Runs each test in its final form: again and again, elsewhere, and on the survivors that it reaches.

use super::limits::{REPEATS, REPEATS_OF_TIES};
use super::{Review, aim, sift};
use crate::java::body::{Columns, body_of, print};
use crate::java::code::Code;
use crate::java::literal::{self, Letters};
use crate::java::syntax::tokens;
use crate::model::case::{Example, TestCase};
use crate::model::error::Result;
use crate::model::reason::Refusal;
use crate::model::rows::RowOrigin;
use crate::model::trial::On;
use crate::model::value::Value;
use crate::runs::Attempt;
use std::collections::BTreeSet;

pub fn confirm<'a>(
    review: &Review<'a>,
    cases: &mut Vec<TestCase<'a>>,
    refused: &mut Vec<(TestCase<'a>, Refusal)>,
) -> Result<()> {
    let (runner, code) = (review.runner, review.runner.code);
    aim::measure(runner, cases, true)?;
    sift(cases, refused, |case| match case.has_news() {
        true => body_of(case, code).err(),
        false => Some(Refusal::NeedsOtherStep),
    });

    let mut wanted = Vec::new();
    for (position, case) in cases.iter().enumerate() {
        wanted.extend(repeats(case, code).into_iter().map(|(on, rows)| (position, on, rows)));
    }
    let attempts = wanted.iter().map(|(case, on, rows)| Attempt::at(&cases[*case], *on, rows));
    let tried = runner.run("Tests run again", &attempts.collect::<Vec<_>>())?;
    let mut failing = BTreeSet::new();
    for ((position, _, rows), tried) in wanted.iter().zip(tried) {
        let failed =
            rows.iter().zip(&tried).filter(|(row, tried)| !tried.passes(&cases[*position].rows[**row]));
        failing.extend(failed.map(|(row, _)| (*position, *row)));
    }
    let holds = runner.hold("Tests run elsewhere", &Vec::from_iter(cases.iter()), true)?;
    for (position, holds) in holds.iter().enumerate() {
        failing.extend((0..holds.len()).filter(|row| !holds[*row]).map(|row| (position, row)));
    }
    let mut position = 0..;
    sift(cases, refused, |case| {
        let (at, originals, mut row) = (position.next()?, case.count_of(RowOrigin::Original), 0..);
        case.rows.retain(|_| row.next().is_some_and(|row| !failing.contains(&(at, row))));
        (!case.has_news() || case.count_of(RowOrigin::Original) < originals)
            .then_some(Refusal::PassesByChance)
    });
    aim::find_catches(runner, cases, review.survivors.into_iter().flatten().collect(), false)
}

/// Where to run which rows.
fn repeats(case: &TestCase, code: &Code) -> Vec<(On<'static>, Vec<usize>)> {
    let body = print(case, &Columns::all(case, code), code).unwrap_or_default();
    let (words, all) = (tokens(&body), Vec::from_iter(0..case.rows.len()));
    let is_tie = |row: &Example| {
        let mut leaves = row.values.iter().flat_map(Value::leaves);
        row.origin != RowOrigin::Original
            && leaves.any(|it| {
                !matches!(it, Value::Bytes(_) | Value::Null | Value::Boolean(_))
                    && words.contains(&&*literal::java(it, "", Letters::Ascii))
            })
    };
    let ties = Vec::from_iter(all.iter().copied().filter(|at| is_tie(&case.rows[*at])));
    let mut repeats = Vec::new();
    for (rows, (most, work)) in [(all, REPEATS), (ties, REPEATS_OF_TIES)] {
        let affordable = work / (case.origin.baseline.effort.work() * rows.len() as u64).max(1);
        let first = repeats.len() as u64;
        repeats.extend((first..first + affordable.min(most)).map(|number| (On::Again(number), rows.clone())));
    }
    repeats
}
