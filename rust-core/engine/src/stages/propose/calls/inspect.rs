//! Where a survivor changes what a script leaves, finds the check that shows it best.

use super::catalog::Catalog;
use super::limits::{LONGEST_VIEW, MOST_VIEWS, WEAKNESS_OF_A_CRASH};
use super::views;
use crate::java::body::body_of;
use crate::model::case::{Answer, Check, OriginalTest, TestCase};
use crate::model::error::Result;
use crate::model::mutant::Survivor;
use crate::model::outcome::Outcome;
use crate::model::question::{Question, View};
use crate::model::script::Script;
use crate::model::trial::On;
use crate::runs::{Attempt, CaseRunner, Tried, WEAK, is_catch, is_off_topic, weakness};
use rayon::prelude::*;
use std::sync::Arc;

/// A script that ends otherwise on a survivor.
pub struct Difference<'t> {
    pub survivor: &'t Survivor,
    pub host: Arc<OriginalTest<'t>>,
    pub script: Arc<Script>,
    pub real: Outcome,
    pub mutated: Outcome,
}

/// For each, the test case with its best check that holds elsewhere too, and how weak that is.
pub fn best_checks<'t>(
    runner: &CaseRunner,
    catalog: &Catalog,
    all: &[Difference<'t>],
) -> Result<Vec<Option<(usize, TestCase<'t>)>>> {
    let cases = with_all_questions(runner, catalog, all)?;
    let attempts = all
        .iter()
        .zip(&cases)
        .flat_map(|(it, case)| [On::Real, On::Mutant(it.survivor.id())].map(|on| Attempt::of(case, on)));
    let tried = runner.run("Scripts inspected", &Vec::from_iter(attempts))?;
    let ranked = all.par_iter().zip(&cases).zip(tried.par_chunks(2));
    let ranked: Vec<Vec<(usize, TestCase)>> = ranked
        .map(|((it, case), both)| catching(runner, it.survivor, case, &both[0][0], &both[1][0]))
        .collect();
    let holds =
        runner.hold("Values compared", &Vec::from_iter(ranked.iter().flatten().map(|it| &it.1)), false)?;
    let mut holds = holds.into_iter().map(|rows| rows[0]);
    Ok(ranked
        .into_iter()
        .map(|cases| {
            Vec::from_iter(cases.into_iter().filter(|_| holds.next() == Some(true))).into_iter().next()
        })
        .collect())
}

/// A view goes on only from what turns out to be an object.
fn with_all_questions<'t>(
    runner: &CaseRunner,
    catalog: &Catalog,
    all: &[Difference<'t>],
) -> Result<Vec<TestCase<'t>>> {
    let case =
        |it: &Difference<'t>, questions| TestCase::of_script(&it.host, Script::clone(&it.script), questions);
    let asking = |views: &[View]| Vec::from_iter(views.iter().cloned().map(Question::Value));
    let first = |it: &Difference| {
        let left = it.real.aftermath.as_deref().filter(|_| it.real.thrown_in.is_none());
        left.map_or(Vec::new(), |left| {
            views::first(&it.script, left, it.mutated.aftermath.as_deref(), catalog)
        })
    };
    let mut latest: Vec<Vec<View>> = all.iter().map(first).collect();
    let mut known = latest.clone();
    for _ in 0..LONGEST_VIEW {
        let cases = Vec::from_iter(all.iter().zip(&latest).map(|(it, views)| case(it, asking(views))));
        let attempts = cases
            .iter()
            .map(|case| Attempt::at(case, On::Real, &[0][..usize::from(case.checks().next().is_some())]));
        let tried = runner.run("Scripts inspected", &Vec::from_iter(attempts))?;
        for (((it, latest), known), tried) in all.iter().zip(&mut latest).zip(&mut known).zip(tried) {
            let answers = tried.iter().flat_map(|it| &it.answers);
            let objects = latest.iter().zip(answers).filter(|(_, answer)| **answer == Answer::Object);
            let longer = objects.flat_map(|(view, _)| views::further(view, it.host.test.package(), catalog));
            *latest = longer.take(MOST_VIEWS.saturating_sub(known.len())).collect();
            known.extend(latest.iter().cloned());
        }
    }
    let whole = |(it, views): (&Difference<'t>, Vec<View>)| {
        case(it, [asking(&views), views::about_exceptions(&it.script, it.real.thrown_in.is_some())].concat())
    };
    Ok(all.iter().zip(known).map(whole).collect())
}

/// The best few that a test may hold, the best first.
fn catching<'t>(
    runner: &CaseRunner,
    survivor: &Survivor,
    all: &TestCase<'t>,
    real: &Tried,
    mutated: &Tried,
) -> Vec<(usize, TestCase<'t>)> {
    const MOST_TRIED_ELSEWHERE: usize = 2;
    let mut row = all.rows[0].clone();
    row.expected.clone_from(&real.answers);
    let catches =
        |(at, check): &(usize, &Check)| is_catch(check, &real.answers[*at], &mutated.answers[*at], survivor);
    let rank = |(at, check): (usize, &Check)| {
        let case = all.with_checks(&[at], std::slice::from_ref(&row));
        let crashes = matches!(mutated.answers[at], Answer::Crashes | Answer::Lacks);
        let weakness = weakness(&case, runner.code) + usize::from(crashes) * WEAKNESS_OF_A_CRASH;
        (weakness + usize::from(is_off_topic(check, survivor)), case)
    };
    let mut ranked = Vec::from_iter(all.checks().enumerate().filter(catches).map(rank));
    ranked.sort_by_key(|(weakness, _)| *weakness);
    let is_fit = |(weakness, case): &(usize, TestCase)| {
        (*weakness < WEAK || survivor.change.is_trivial)
            && runner.recorder.admits(case, &case.rows[0])
            && body_of(case, runner.code).is_ok()
    };
    ranked.into_iter().filter(is_fit).take(MOST_TRIED_ELSEWHERE).collect()
}
