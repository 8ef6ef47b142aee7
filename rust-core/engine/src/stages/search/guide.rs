//! Guided rows: tries captured rows on each survivor, and then changes those that come nearest, round by round.

use super::budget::Prospects;
use super::hits::{self, Attempts, Hit, oddness};
use super::leads::Lead;
use super::quarry::Quarry;
use super::scene::{Scene, Shot, planned, shoot};
use super::screen::Screen;
use super::trail::Trail;
use super::usage::Usage;
use super::vary::{Varier, smaller};
use super::{Search, casting};
use crate::model::error::Result;
use crate::model::key::key_of;
use crate::model::mutant::Survivor;
use crate::model::rows::{PlannedRow, RowOrigin};
use crate::model::settings::Derive;
use crate::model::value::Row;
use fastrand::Rng;
use rayon::prelude::*;
use std::collections::{BTreeMap, HashSet};
use std::sync::Arc;

const ROUNDS: usize = 8;
const SHRINKING_ROUNDS: usize = 3;
/// In steps, for one survivor in one round. Rows are counted at their test's work, and at least at this.
const WORK: u64 = 24_000_000;
const LEAST_WORK_OF_A_ROW: u64 = 200_000;

/// Many a changed row is known already, or too strange.
const DRAWS_PER_ROW: usize = 3;

/// Of the captured rows, to fill a table with.
const SPARE_ROWS: usize = 6;

/// The search for one survivor.
struct Hunt<'s, 't> {
    survivor: &'t Survivor,
    lead: Lead,
    trails: Vec<Trail>,
    hits: Vec<Hit<'s, 't>>,
}

/// The scenes, and the rows that each has been given.
struct Stage<'s, 't> {
    scenes: Vec<Arc<Scene<'s, 't>>>,
    captured: Vec<Vec<Row>>,
    known: Vec<HashSet<Row>>,
}

/// For each quarry.
pub fn hits<'s, 't>(
    search: &Search,
    screen: &Screen,
    observed: &[Arc<Scene<'s, 't>>],
    quarries: &[Quarry<'t>],
) -> Result<Vec<Vec<Hit<'s, 't>>>> {
    let (scenes, mut hunts) = cast(search, observed, quarries);
    let (mut stage, shots) = Stage::open(search, scenes)?;
    stage.pursue(search, screen, hunts.iter_mut().collect(), &shots)?;
    for round in 0..if search.settings.derive == Derive::Never { 0 } else { ROUNDS } {
        let open: Vec<&mut Hunt> =
            hunts.iter_mut().filter(|it| it.hits.is_empty() && !it.trails.is_empty()).collect();
        let rows: Vec<_> = open.par_iter().flat_map_iter(|hunt| stage.varied(hunt, round)).collect();
        let shots = stage.try_new(search, rows)?;
        stage.pursue(search, screen, open, &shots)?;
    }
    let mut long: Vec<&mut Hunt> = hunts.iter_mut().collect();
    for _ in 0..SHRINKING_ROUNDS {
        long = shrink(search, screen, long)?;
    }
    Ok(hunts.into_iter().map(|hunt| hunt.hits).collect())
}

/// For each survivor.
pub fn prospects<'t>(
    search: &Search,
    observed: &[Arc<Scene<'_, 't>>],
    survivors: &[&'t Survivor],
) -> Vec<Prospects> {
    let (_, hunts) = cast(search, observed, &Vec::from_iter(survivors.iter().copied().map(Quarry::new)));
    let of_trail = |trail: &Trail| if trail.is_direct { Prospects::InItsClass } else { Prospects::Elsewhere };
    hunts.iter().map(|hunt| hunt.trails.iter().map(of_trail).min().unwrap_or(Prospects::NoSite)).collect()
}

fn cast<'s, 't>(
    search: &Search,
    observed: &[Arc<Scene<'s, 't>>],
    quarries: &[Quarry<'t>],
) -> (Vec<Scene<'s, 't>>, Vec<Hunt<'s, 't>>) {
    let code = search.code;
    let of_class = |quarries: &[Quarry<'t>]| -> Vec<_> {
        let class = code.classes.own.get(&quarries[0].survivor.id().class.replace('.', "/"));
        let file = class.and_then(|class| code.roots.main_source(class));
        let leads =
            quarries.iter().map(|it| (it, Lead::of(it.survivor, file.as_ref().map(|file| &file.source))));
        leads.map(|(it, lead)| (it.survivor, casting::sites_for(it, &lead, observed, code), lead)).collect()
    };
    let by_class = quarries.par_chunk_by(|a, b| a.survivor.id().class == b.survivor.id().class);
    let cast: Vec<_> = by_class.flat_map_iter(of_class).collect();
    let (mut scenes, mut positions) = (Vec::new(), BTreeMap::new());
    let mut position_of = |test: usize, site| {
        *positions.entry((test, site)).or_insert_with(|| {
            scenes.push(casting::scene(&observed[test], site, code));
            scenes.len() - 1
        })
    };
    let hunts = cast.into_iter().map(|(survivor, sites, lead)| {
        let trails =
            sites.into_iter().map(|(test, site, is_direct)| Trail::new(position_of(test, site), is_direct));
        Hunt { survivor, lead, trails: trails.collect(), hits: Vec::new() }
    });
    let hunts = hunts.collect();
    (scenes, hunts)
}

fn affordable(scene: &Scene) -> usize {
    (WORK / scene.subject.baseline.effort.work().max(LEAST_WORK_OF_A_ROW)) as usize
}

fn original<'a>(scene: &'a Scene) -> Option<&'a Row> {
    scene.opening.first().filter(|it| it.row.origin == RowOrigin::Original).map(|it| it.values())
}

impl<'s, 't> Stage<'s, 't> {
    /// Runs each scene on its captured rows.
    fn open(search: &Search, mut scenes: Vec<Scene<'s, 't>>) -> Result<(Self, Vec<Vec<Arc<Shot>>>)> {
        let rows_of = |scene: &Scene| -> Vec<Arc<PlannedRow>> {
            let (Some(site), Some(Ok(originals))) =
                (scene.site(), scene.site.map(|it| &scene.subject.originals[it]))
            else {
                return Vec::new();
            };
            let own = originals
                .rows
                .first()
                .filter(|_| originals.repeat)
                .map(|it| planned(it.clone(), RowOrigin::Original));
            let known = if own.is_some() { &originals.rows[..1] } else { &originals.rows[..] };
            own.into_iter().chain((search.captured)(&site.target, known, 2 * affordable(scene))).collect()
        };
        let rows: Vec<_> = scenes.iter().map(rows_of).collect();
        for (scene, rows) in scenes.iter_mut().zip(&rows) {
            scene.usage = Arc::new(Usage::of(rows.iter().map(|it| &it.row)));
        }
        let shots = shoot(search.trials, scenes.iter().zip(rows).collect())?;
        for (scene, shots) in scenes.iter_mut().zip(&shots) {
            scene.opening = shots.iter().take(SPARE_ROWS).cloned().collect();
        }
        let captured: Vec<Vec<Row>> =
            shots.iter().map(|all| all.iter().map(|it| it.values().clone()).collect()).collect();
        let known = captured.iter().map(|rows| rows.iter().cloned().collect()).collect();
        Ok((Stage { scenes: scenes.into_iter().map(Arc::new).collect(), captured, known }, shots))
    }

    /// New rows, each with its scene. The first trail gets twice as many as another.
    fn varied(&self, hunt: &Hunt, round: usize) -> Vec<(usize, Row)> {
        let mut rows = Vec::new();
        for (trail, share) in hunt.trails.iter().zip([1].into_iter().chain(std::iter::repeat(2))) {
            let scene = &self.scenes[trail.scene];
            let Some(site) = scene.site() else { continue };
            let mut varier = Varier {
                random: Rng::with_seed(key_of(&(hunt.survivor.id(), &site.target.id, round)).short()),
                lead: &hunt.lead,
                parameters: &site.target.parameters,
                words: &scene.subject.words,
                captured: &self.captured[trail.scene].iter().collect::<Vec<_>>(),
            };
            let wanted = affordable(scene) / if trail.is_direct { share } else { 4 * share };
            let drawn = (0..wanted * DRAWS_PER_ROW).map(|_| {
                let parent = [(); 2].map(|()| varier.random.usize(..trail.parents.len()));
                varier.vary(trail.parents[parent[0].min(parent[1])].values())
            });
            let fit = drawn.filter(|row| !self.known[trail.scene].contains(row) && scene.usage.admits(row));
            rows.extend(fit.take(wanted).map(|row| (trail.scene, row)));
        }
        rows
    }

    /// For each scene, the shots of those rows that are new to it.
    fn try_new(&mut self, search: &Search, rows: Vec<(usize, Row)>) -> Result<Vec<Vec<Arc<Shot>>>> {
        let mut new = vec![Vec::new(); self.scenes.len()];
        for (scene, row) in rows.into_iter().filter(|(scene, row)| self.known[*scene].insert(row.clone())) {
            new[scene].push(planned(row, RowOrigin::Derived));
        }
        shoot(search.trials, self.scenes.iter().map(Arc::as_ref).zip(new).collect())
    }

    /// Offers each hunt the new shots of its scenes, whichever hunt they were made for.
    fn pursue(
        &self,
        search: &Search,
        screen: &Screen,
        mut hunts: Vec<&mut Hunt<'s, 't>>,
        shots: &[Vec<Arc<Shot>>],
    ) -> Result<()> {
        let advance = |hunt: &mut &mut Hunt<'s, 't>| {
            let Hunt { survivor, lead, trails, .. } = &mut **hunt;
            let attempts = trails.iter_mut().map(|trail| {
                let scene = &self.scenes[trail.scene];
                (scene.clone(), trail.advance(survivor, lead, &shots[trail.scene], affordable(scene)))
            });
            let attempts: Attempts = attempts.collect();
            trails.retain(Trail::is_warm);
            (*survivor, attempts)
        };
        let wanted: Vec<_> = hunts.par_iter_mut().map(advance).collect();
        hunts.into_iter().zip(hits::find(search, screen, &wanted)?).for_each(|(hunt, hits)| hunt.hits = hits);
        Ok(())
    }
}

/// Tries less of each hunt's plainest row, if that is derived. Gives the hunts for which that helped.
fn shrink<'h, 's, 't>(
    search: &Search,
    screen: &Screen,
    hunts: Vec<&'h mut Hunt<'s, 't>>,
) -> Result<Vec<&'h mut Hunt<'s, 't>>> {
    let plainest =
        |hunt: &Hunt<'s, 't>| hunt.hits.iter().min_by_key(|it| (it.rank(), oddness(&it.shot))).cloned();
    let hunts: Vec<_> = hunts.into_iter().filter_map(|hunt| Some((plainest(hunt)?, hunt))).collect();
    let hunts: Vec<_> =
        hunts.into_iter().filter(|(hit, _)| hit.shot.row.origin == RowOrigin::Derived).collect();
    let rows_of = |hit: &Hit| {
        smaller(
            hit.shot.values(),
            original(&hit.scene),
            hit.scene.site().map_or(&[], |it| &it.target.parameters),
        )
        .into_iter()
        .filter(|row| hit.scene.usage.admits(row))
        .take(affordable(&hit.scene))
        .map(|row| planned(row, RowOrigin::Derived))
        .collect()
    };
    let shots = shoot(search.trials, hunts.iter().map(|(hit, _)| (&*hit.scene, rows_of(hit))).collect())?;
    let wanted = hunts.iter().zip(shots).map(|((hit, hunt), mut shots)| {
        shots.retain(|shot| hunt.survivor.mutant.place.meets(&shot.lines));
        (hunt.survivor, vec![(hit.scene.clone(), shots)])
    });
    let found = hits::find(search, screen, &wanted.collect::<Vec<_>>())?;
    let helped = hunts.into_iter().zip(found).filter_map(|((old, hunt), hits)| {
        hunt.hits.extend(hits);
        plainest(hunt).is_some_and(|new| !Arc::ptr_eq(&new.shot, &old.shot)).then_some(hunt)
    });
    Ok(helped.collect())
}
