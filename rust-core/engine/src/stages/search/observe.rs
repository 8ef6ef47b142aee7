//! Observations: one more check on what a test holds when it runs as it is.

use super::Search;
use super::hits::{self, Attempts, Hit};
use super::looks;
use super::quarry::Quarry;
use super::scene::{Scene, planned, seen, shoot};
use super::screen::Screen;
use super::subjects::Subject;
use super::variety::unlike;
use crate::model::error::Result;
use crate::model::mutant::Survivor;
use crate::model::rows::RowOrigin;
use crate::model::sight::{Look, Seen};
use crate::model::value::Row;
use std::collections::HashSet;
use std::ops::Range;
use std::sync::Arc;

const MOST_LOOKS: usize = 500;
/// Of the tests that reach a survivor, the shortest so many are tried on it, and then so many that are unlike those.
const SHORTEST: usize = 25;
const UNLIKE: usize = 8;
/// Which of these are tried, in one round after another.
const ROUNDS: [Range<usize>; 3] = [0..5, 5..SHORTEST, SHORTEST..SHORTEST + UNLIKE];

/// Each test as it is, with the looks that change nothing, and one shot.
pub fn scenes<'s, 't>(
    search: &Search,
    subjects: &'s [Subject<'t>],
    survivors: &[&Survivor],
) -> Result<Vec<Arc<Scene<'s, 't>>>> {
    let (code, records) = (search.code, search.settings.record);
    let first = subjects.iter().filter(|_| !survivors.is_empty()).map(|subject| {
        let looks = looks::first(code.of(subject.test), &code.classes);
        let looks = looks.into_iter().take(if records { MOST_LOOKS } else { 0 });
        Scene::unchanged(subject, looks::at_own_table(subject.test).chain(looks).collect())
    });
    let mut scenes = run_unchanged(search, first.collect())?;
    for scene in &mut scenes {
        let outcome = &scene.opening[0].outcome;
        let (test, own) = (scene.subject.test, looks::at_own_table(scene.subject.test).count());
        let is_varied = |look: &Look| test.slots.iter().any(|it| it.node == test.sights[look.sight].node);
        scene.needs_own_table =
            (0..own).any(|at| *seen(outcome, at) == Seen::Object && !is_varied(&scene.looks[at]));
        let with_seen =
            || scene.looks.iter().enumerate().skip(own).map(|(at, look)| (look, seen(outcome, at)));
        let steady = with_seen()
            .filter(|(look, seen)| look.is_bare() || !matches!(seen, Seen::Unsteady | Seen::Missed));
        let objects = with_seen().filter(|(look, seen)| look.accessors.len() == 1 && **seen == Seen::Object);
        let deeper = objects.flat_map(|(look, _)| looks::further(code.of(test), look, &code.classes));
        let all: Vec<Look> = steady.map(|(look, _)| look.clone()).chain(deeper).take(MOST_LOOKS).collect();
        scene.looks = all;
    }
    scenes.sort_by_key(|scene| scene.needs_own_table);
    Ok(run_unchanged(search, scenes)?.into_iter().map(Arc::new).collect())
}

/// Leaves out the tests that the looks keep from running.
fn run_unchanged<'s, 't>(search: &Search, scenes: Vec<Scene<'s, 't>>) -> Result<Vec<Scene<'s, 't>>> {
    let wanted = scenes.iter().map(|scene| (scene, vec![planned(Row::new(), RowOrigin::Original)]));
    let shots = shoot(search.trials, wanted.collect())?;
    let opened = scenes.into_iter().zip(shots).map(|(scene, opening)| Scene { opening, ..scene });
    Ok(opened.filter(|scene| !scene.opening.is_empty()).collect())
}

/// For each quarry. The tests that are quickest to read are tried first.
pub fn hits<'s, 't>(
    search: &Search,
    screen: &Screen,
    scenes: &[Arc<Scene<'s, 't>>],
    quarries: &[Quarry],
) -> Result<Vec<Vec<Hit<'s, 't>>>> {
    let mut found = vec![Vec::new(); quarries.len()];
    for round in ROUNDS {
        let attempts = |quarry: &Quarry| -> Attempts {
            let tried = witnesses(scenes, quarry).take(round.end).skip(round.start);
            tried.map(|scene| (scene.clone(), scene.opening.clone())).collect()
        };
        let open: Vec<usize> = (0..quarries.len()).filter(|at| found[*at].is_empty()).collect();
        let wanted: Vec<_> =
            open.iter().map(|at| (quarries[*at].survivor, attempts(&quarries[*at]))).collect();
        open.into_iter().zip(hits::find(search, screen, &wanted)?).for_each(|(at, hits)| found[at] = hits);
    }
    Ok(found)
}

/// The tests to try on a survivor, in order.
fn witnesses<'a, 's, 't>(
    scenes: &'a [Arc<Scene<'s, 't>>],
    quarry: &Quarry,
) -> impl Iterator<Item = &'a Arc<Scene<'s, 't>>> {
    let (place, mut methods) = (&quarry.survivor.mutant.place, HashSet::new());
    let mut reaching =
        scenes.iter().map(|scene| (scene, &scene.opening[0].lines)).filter(move |(scene, lines)| {
            let test = scene.subject.test;
            place.meets(lines) && quarry.may_try(test) && methods.insert((&test.path, test.node))
        });
    let (shortest, lines): (Vec<_>, Vec<_>) = reaching.by_ref().take(SHORTEST).unzip();
    // Only the last round gets this far.
    let others = std::iter::once_with(move || unlike(place, lines, reaching).take(UNLIKE));
    shortest.into_iter().chain(others.flatten())
}
