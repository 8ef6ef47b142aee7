//! Cuts each planned test down to the steps that it needs, and proves its catches in that form.

use super::Search;
use super::cover::Plan;
use super::looks;
use super::results::{Find, Settled};
use super::scene::{Check, Scene, Shot, shoot};
use super::screen::{Expectation, Screen};
use crate::java::code::TestCode;
use crate::java::syntax::Node;
use crate::model::error::Result;
use crate::model::ids::Step;
use crate::model::outcome::Outcome;
use crate::model::rows::RowOrigin;
use crate::model::test::Site;
use crate::model::trial::TrialSetup;
use std::cmp::Reverse;
use std::collections::BTreeSet;
use std::sync::Arc;

const WITNESSES: usize = 4;
const MOST_STEPS_TRIED_ALONE: usize = 60;
/// Rows from production join a table up to this many.
const FIELD_ROWS: usize = 2;

pub fn settle<'t>(search: &Search, screen: &Screen, plans: Vec<Plan<'_, 't>>) -> Result<Vec<Find<'t>>> {
    let mut finds = Vec::new();
    for mut plan in plans {
        fill(screen, &mut plan);
        let plan = narrowed(search, plan)?;
        let mut best: Option<Settled> = None;
        for left_out in cuts(search, &plan)? {
            let settled = prove(search, screen, &plan, Scene { left_out, ..Scene::clone(&plan.scene) })?;
            best = best.into_iter().chain([settled]).min_by_key(|it| Reverse(it.catches.len()));
            if best.as_ref().is_some_and(|it| it.catches.len() == plan.survivors.len()) {
                break;
            }
        }
        finds.extend(best.and_then(|settled| Find::of(search.code, &plan.checks, settled)));
    }
    Ok(finds)
}

/// A table starts with the author's row, unless that stands in a table already. Production's rows join it too.
fn fill(screen: &Screen, plan: &mut Plan) {
    let scene = &plan.scene;
    let fits = |shot: &&Arc<Shot>| {
        let mut checks = plan.checks.iter();
        screen.admits_row(scene, shot)
            && checks.all(|(check, it)| screen.expectation(scene, *check, shot).as_ref() == Some(it))
    };
    let has_table = scene.subject.test.has_table();
    let of = |origin| scene.opening.iter().filter(fits).filter(move |it| it.row.origin == origin);
    let spare: Vec<_> = of(RowOrigin::Original)
        .filter(|_| !has_table)
        .chain(of(RowOrigin::Field).take(FIELD_ROWS))
        .cloned()
        .collect();
    plan.shots.extend(spare);
    plan.shots.sort_by_cached_key(|shot| (shot.row.origin, shot.values().clone()));
    let mut rows = BTreeSet::new();
    plan.shots.retain(|shot| rows.insert(shot.values().clone()));
}

/// The plan with no looks but its own, and those at the parameters of the test's own table.
fn narrowed<'s, 't>(search: &Search, mut plan: Plan<'s, 't>) -> Result<Plan<'s, 't>> {
    let mut scene = Scene { looks: Vec::new(), ..Scene::clone(&plan.scene) };
    for (check, _) in &mut plan.checks {
        if let Check::Look(at) = check {
            scene.looks.push(plan.scene.looks[*at].clone());
            *at = scene.looks.len() - 1;
        }
    }
    scene.looks.extend(looks::at_own_table(scene.subject.test));
    let rows = plan.shots.iter().map(|it| it.row.clone()).collect();
    let shots = shoot(search.trials, vec![(&scene, rows)])?.remove(0);
    Ok(Plan { scene: Arc::new(scene), shots, ..plan })
}

/// The code that the checks are made at.
fn places<'a>(test: TestCode<'a>, plan: &Plan) -> Vec<Node<'a>> {
    let place = |(check, _): &(Check, Expectation)| match check {
        Check::Assertion(assertion) => Some(test.assertion(*assertion)),
        Check::Look(at) => Some(test.sight(plan.scene.looks[*at].sight)),
        Check::Throws | Check::Message => None,
    };
    let uses = |site: &Site| [test.at(site.calls[0]), test.slot(site.bindings[0].slot)];
    plan.checks
        .iter()
        .filter_map(place)
        .chain(plan.scene.site().into_iter().flat_map(uses).filter(|it| test.body().holds(*it)))
        .collect()
}

/// Sets of steps to leave out, the boldest first: all that can go alone, the assertions among those, and none.
fn cuts(search: &Search, plan: &Plan) -> Result<Vec<BTreeSet<Step>>> {
    let (scene, test) = (&plan.scene, search.code.of(plan.scene.subject.test));
    let places = places(test, plan);
    let end = places.iter().map(|it| it.end()).max().unwrap_or(0);
    let is_free = |node: Node| !places.iter().any(|place| node.holds(*place));
    let others = test
        .assertions
        .keys()
        .filter(|it| test.assertions[*it].can_be_left_out() && is_free(test.assertion(*it)));
    let (later, earlier): (Vec<_>, Vec<_>) = others.partition(|it| test.assertions[*it].span.start >= end);
    let base: BTreeSet<Step> =
        scene.left_out.iter().copied().chain(later.into_iter().map(Step::Assertion)).collect();
    let statements = test
        .statements
        .iter_enumerated()
        .filter(|(_, it)| test.at(**it).end() <= end && is_free(test.at(**it)));
    let in_doubt =
        earlier.into_iter().map(Step::Assertion).chain(statements.map(|(it, _)| Step::Statement(it)));
    let in_doubt: Vec<Step> = in_doubt.filter(|step| !base.contains(step)).collect();

    let with = |steps: &[Step]| -> BTreeSet<Step> { base.iter().chain(steps).copied().collect() };
    let witnesses = &plan.shots[..plan.shots.len().min(WITNESSES)];
    let groups: Vec<&[Step]> =
        in_doubt.chunks(in_doubt.len().div_ceil(MOST_STEPS_TRIED_ALONE).max(1)).collect();
    let viewings = groups.iter().map(|steps| {
        scene.viewing_with(
            TrialSetup { left_out: with(steps), ..scene.setup() },
            witnesses.iter().map(|it| it.values()),
        )
    });
    let results = search.trials.view(viewings.collect())?;
    let harmless = groups.iter().zip(results).filter(|(_, results)| {
        witnesses.iter().zip(results).all(|(shot, (now, _))| passes(plan, &shot.outcome, now))
    });
    let all: Vec<Step> = harmless.flat_map(|(steps, _)| steps.iter().copied()).collect();
    let assertions: Vec<Step> = all.iter().copied().filter(|it| matches!(it, Step::Assertion(_))).collect();
    let mut cuts = vec![with(&all), with(&assertions), base.clone()];
    cuts.dedup();
    Ok(cuts)
}

fn passes(plan: &Plan, real: &Outcome, other: &Outcome) -> bool {
    other.ran_its_course() && plan.checks.iter().all(|(check, _)| check.agrees(real, other))
}

/// Keeps the rows that fare as they did, here and elsewhere, and finds what they catch.
fn prove<'s, 't>(
    search: &Search,
    screen: &Screen,
    plan: &Plan<'s, 't>,
    scene: Scene<'s, 't>,
) -> Result<Settled<'s, 't>> {
    let rows = || plan.shots.iter().map(|it| it.values());
    let here = search.trials.view(vec![scene.viewing(rows())])?.remove(0);
    let explained = scene.viewing_with(TrialSetup { explain: true, ..scene.setup() }, rows());
    let elsewhere = search.trials.view_elsewhere(vec![explained])?.remove(0);
    let mut shots = Vec::new();
    for ((shot, (outcome, _)), elsewhere) in plan.shots.iter().zip(here).zip(elsewhere) {
        let is_sound = |(check, expectation): &(Check, Expectation)| {
            screen.expectation(&scene, *check, shot).as_ref() == Some(expectation)
                && screen.is_stable(&scene, *check, &outcome, &elsewhere)
        };
        if passes(plan, &shot.outcome, &outcome) && plan.checks.iter().all(is_sound) {
            shots.push((shot.clone(), outcome));
        }
    }
    let viewing = scene.viewing(shots.iter().map(|(shot, _)| shot.values()));
    let wanted =
        plan.survivors.iter().filter(|_| !shots.is_empty()).map(|it| (it.id(), vec![viewing.clone()]));
    let catches = search.trials.view_mutants(search.mutants, wanted.collect(), |position, outcomes| {
        let fails = |(at, mutated): &(usize, Outcome)| {
            plan.checks.iter().any(|(check, _)| check.catches(&shots[*at].1, mutated))
        };
        let rows: Vec<usize> =
            outcomes.concat().into_iter().enumerate().filter(fails).map(|(at, _)| at).collect();
        (!rows.is_empty()).then_some((plan.survivors[position], rows))
    })?;
    let is_recorded = !matches!(plan.checks[0].0, Check::Assertion(_));
    let own_row = shots.first().map(|(shot, _)| screen.own_row(&scene, &shot.outcome)).unwrap_or_default();
    Ok(Settled { scene, is_recorded, own_row, shots, catches: catches.into_iter().flatten().collect() })
}
