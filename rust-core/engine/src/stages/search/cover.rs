//! Turns hits into few and short tests that together have them all.

use super::hits::{Hit, oddness};
use super::scene::{Check, Scene, Shot};
use super::screen::Expectation;
use crate::java::code::Code;
use crate::model::mutant::Survivor;
use std::cmp::Reverse;
use std::collections::{BTreeSet, HashMap};
use std::sync::Arc;

/// In one test that runs as it is.
const MOST_OBSERVATIONS: usize = 8;
/// What a test costs its reader before its first statement, in characters.
const LENGTH_OF_A_HEAD: usize = 300;

/// A test to be.
pub struct Plan<'s, 't> {
    pub scene: Arc<Scene<'s, 't>>,
    pub checks: Vec<(Check, Expectation)>,
    /// One for each hit, so a row may stand twice until the plan is settled.
    pub shots: Vec<Arc<Shot>>,
    pub survivors: Vec<&'t Survivor>,
}

/// Hits that can share a test, each with the position of its survivor.
type Group<'h, 's, 't> = Vec<(usize, &'h Hit<'s, 't>)>;

/// `hits` has an entry for each survivor.
pub fn plans<'s, 't>(
    code: &Code,
    hits: &[Vec<Hit<'s, 't>>],
    survivors: &[&'t Survivor],
) -> Vec<Plan<'s, 't>> {
    let mut groups: Vec<(usize, Group)> = groups(hits).into_iter().map(|it| (value(code, &it), it)).collect();
    let mut plans = Vec::new();
    while let Some((_, best)) = groups.iter().min_by_key(|(value, _)| Reverse(*value)) {
        let (chosen, caught) = fewest(best);
        let mut plan = Plan {
            scene: best[0].1.scene.clone(),
            checks: chosen.iter().map(|hit| (hit.check, hit.expectation.clone())).collect(),
            shots: chosen.iter().map(|hit| hit.shot.clone()).collect(),
            survivors: caught.iter().map(|at| survivors[*at]).collect(),
        };
        plan.checks.sort();
        plan.checks.dedup();

        plans.push(plan);
        groups.retain_mut(|(worth, group)| {
            let has_lost = group.extract_if(.., |(survivor, _)| caught.contains(survivor)).count() > 0;
            if has_lost && !group.is_empty() {
                *worth = value(code, group);
            }
            !group.is_empty()
        });
    }
    plans
}

fn groups<'h, 's, 't>(hits: &'h [Vec<Hit<'s, 't>>]) -> Vec<Group<'h, 's, 't>> {
    let (mut groups, mut of_scene) = (Vec::<Group>::new(), HashMap::<_, Vec<usize>>::new());
    for (survivor, hit) in hits.iter().enumerate().flat_map(|(at, hits)| hits.iter().map(move |it| (at, it)))
    {
        let known = of_scene.entry(Arc::as_ptr(&hit.scene)).or_default();
        match known.iter().find(|at| can_share(groups[**at][0].1, hit)) {
            Some(at) => groups[*at].push((survivor, hit)),
            None => {
                known.push(groups.len());
                groups.push(vec![(survivor, hit)]);
            }
        }
    }
    groups
}

/// Of one scene. A table has one check. A test that runs as it is may have several: of one object, or that calls give objects.
fn can_share(a: &Hit, b: &Hit) -> bool {
    match (a.check, b.check, &a.expectation) {
        (Check::Look(first), Check::Look(second), _) if a.scene.site.is_none() => {
            let topic = |hit: &Hit, at: usize| {
                let look = &hit.scene.looks[at];
                (hit.expectation != Expectation::Object || !look.accessors.is_empty()).then_some(look.sight)
            };
            topic(a, first) == topic(b, second)
        }
        (_, _, Expectation::Thrown(_)) => a.expectation == b.expectation,
        _ => a.expectation == b.expectation && a.check == b.check,
    }
}

/// Survivors for the reader's effort.
fn value(code: &Code, group: &Group) -> usize {
    let (chosen, caught) = fewest(group);
    let test = code.of(group[0].1.scene.subject.test);
    let end = |hit: &&Hit| match (hit.check, hit.scene.site()) {
        (Check::Assertion(assertion), _) => test.assertions[assertion].span.end,
        (Check::Look(at), _) => test.sight(hit.scene.looks[at].sight).end(),
        (_, site) => site.map_or(test.body().end(), |site| test.span_of(site).end),
    };
    let end = chosen.iter().map(end).max().unwrap_or(0);
    let statements = test.body().children().filter(|it| it.start() < end && test.assertion_at(*it).is_none());
    let set_up = test.syntax().parent().children().filter(|it| it.is_set_up());
    let length = LENGTH_OF_A_HEAD + statements.chain(set_up).map(|it| it.text().len()).sum::<usize>();
    let rank = chosen.iter().map(|hit| hit.rank()).sum::<usize>() / chosen.len();
    caught.len() * 1_000_000 / (length * (4 + rank) * (1 + usize::from(test.has_class_table)))
}

/// Hits whose rows and checks catch the group's survivors, and the positions of those.
fn fewest<'h, 's, 't>(group: &Group<'h, 's, 't>) -> (Vec<&'h Hit<'s, 't>>, BTreeSet<usize>) {
    let mut offers: Vec<(&Hit, BTreeSet<usize>)> = Vec::new();
    for (survivor, hit) in group {
        match offers.iter_mut().find(|(it, _)| it.check == hit.check && it.shot.values() == hit.shot.values())
        {
            Some((_, survivors)) => drop(survivors.insert(*survivor)),
            None => offers.push((hit, BTreeSet::from([*survivor]))),
        }
    }
    offers.sort_by_cached_key(|(hit, _)| (hit.rank(), oddness(&hit.shot)));
    let most = if group[0].1.scene.site.is_none() { MOST_OBSERVATIONS } else { usize::MAX };
    let (mut chosen, mut caught) = (Vec::new(), BTreeSet::new());
    while chosen.len() < most {
        let news = offers.iter().map(|offer| (offer.1.difference(&caught).count(), offer));
        let Some((1.., (hit, survivors))) = news.min_by_key(|(count, _)| Reverse(*count)) else { break };
        chosen.push(*hit);
        caught.extend(survivors);
    }
    (chosen, caught)
}
