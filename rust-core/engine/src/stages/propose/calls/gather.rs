//! A method that copies many properties gets one test with a check of each, not one test for each lost setter.

use super::Knowledge;
use super::changes::arguments_of;
use super::cost::{cost, is_short_enough};
use super::hunt::{Hunt, ends_otherwise};
use super::inspect::{self, Difference};
use super::limits::{CASES_PER_SURVIVOR, LEAST_GATHERED};
use crate::model::case::{Example, TestCase};
use crate::model::error::Result;
use crate::model::key::key_of;
use crate::model::trial::On;
use crate::runs::{Attempt, CaseRunner};
use itertools::Itertools;
use std::cmp::Reverse;
use std::collections::HashMap;

/// The hunts of one method must stand together.
pub fn for_setters(runner: &CaseRunner, knowledge: &Knowledge, hunts: &mut [Hunt]) -> Result<()> {
    let mut all = Vec::from_iter(hunts.iter_mut().filter(|it| it.survivor.change.loses_a_setter()));
    let method = |it: &Hunt| {
        key_of(&(&it.survivor.id().class, &it.survivor.id().method, &it.survivor.id().descriptor))
    };
    for hunts in all.chunk_by_mut(|a, b| method(a) == method(b)).filter(|it| it.len() >= LEAST_GATHERED) {
        let (positions, differences): (Vec<usize>, _) =
            fullest(runner, knowledge, hunts)?.into_iter().map(|(at, it)| (at, vec![it])).unzip();
        let best = inspect::best_checks(runner, knowledge.catalog, differences)?;
        let checked =
            positions.into_iter().zip(best).filter_map(|(at, it)| Some((at, it.cases.into_iter().next()?.1)));
        let checked = Vec::from_iter(checked.filter(|(_, case)| case.first_check().view().is_some()));
        if checked.len() >= LEAST_GATHERED {
            let whole = joined(&Vec::from_iter(checked.iter().map(|it| &it.1)));
            for (at, _) in checked {
                hunts[at].keep_best(CASES_PER_SURVIVOR - 1);
                hunts[at].found.push((0, whole.clone()));
            }
        }
    }
    Ok(())
}

/// Such a test is stored once for each of its survivors.
pub fn without_copies(cases: Vec<TestCase>) -> Vec<TestCase> {
    let (mut all, mut positions) = (Vec::<TestCase>::new(), HashMap::new());
    for mut case in cases {
        let key = (case.checks().count() > 1).then(|| key_of(&(&case.test().id, &case.steps)));
        match key.map(|key| *positions.entry(key).or_insert(all.len())) {
            Some(at) if at < all.len() => all[at].rows[0].catches.append(&mut case.rows[0].catches),
            _ => all.push(case),
        }
    }
    all
}

/// Completes the arguments of each script that has a catch, and takes the one that most survivors change.
fn fullest<'t>(
    runner: &CaseRunner,
    knowledge: &Knowledge,
    hunts: &[&mut Hunt<'t>],
) -> Result<Vec<(usize, Difference<'t>)>> {
    let mut changer = hunts[0].changer(knowledge, 0);
    changer.maker.is_plain = true;
    let found = hunts.iter().filter_map(|it| it.found.first()?.1.script());
    let full =
        found.map(|it| changer.give_what_is_read(it, arguments_of(it)).unwrap_or_else(|| (**it).clone()));
    let cases =
        full.filter(is_short_enough).unique().map(|it| TestCase::of_script(&hunts[0].host, it, Vec::new()));
    let cases = Vec::from_iter(cases);
    let codes =
        Vec::from_iter([On::Real].into_iter().chain(hunts.iter().map(|it| On::Mutant(it.survivor.id()))));
    let attempts = cases.iter().flat_map(|case| codes.iter().map(|on| Attempt::of(case, *on)));
    let tried = runner.run("Scripts tried on survivors", &Vec::from_iter(attempts))?;
    let each = cases.iter().zip(tried.chunks(codes.len())).filter_map(|(case, tried)| {
        let (script, real) = (case.script()?, &tried[0].first().filter(|it| it.is_clean)?.run.0);
        let difference = |(at, hunt): (usize, &&mut Hunt<'t>)| {
            let mutated = Some(&tried[at + 1].first()?.run.0).filter(|it| ends_otherwise(real, it))?.clone();
            Some((
                at,
                Difference {
                    survivor: hunt.survivor,
                    host: case.origin.clone(),
                    script: script.clone(),
                    real: real.clone(),
                    mutated,
                },
            ))
        };
        real.thrown
            .is_none()
            .then(|| (cost(script), Vec::from_iter(hunts.iter().enumerate().filter_map(difference))))
    });
    Ok(each.min_by_key(|(cost, all)| (Reverse(all.len()), *cost)).map(|it| it.1).unwrap_or_default())
}

/// They share their script, and each has one check.
fn joined<'t>(cases: &[&TestCase<'t>]) -> TestCase<'t> {
    let checks = cases.iter().flat_map(|it| it.questions().into_iter().zip(it.rows[0].expected.clone()));
    let (questions, expected) = checks.unique_by(|it| key_of(&it.0)).unzip();
    let script = cases[0].script().map(|it| (**it).clone()).unwrap_or_default();
    let rows = vec![Example { expected, ..cases[0].rows[0].clone() }];
    TestCase { rows, ..TestCase::of_script(&cases[0].origin, script, questions) }
}
