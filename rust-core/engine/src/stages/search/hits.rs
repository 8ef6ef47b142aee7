//! Runs rows on survivors, and keeps the checks that tell them from the real code and may stand in a test.

use super::Search;
use super::looks;
use super::scene::{Check, Scene, Shot};
use super::screen::{Expectation, Screen};
use crate::model::error::Result;
use crate::model::mutant::Survivor;
use crate::model::rows::{COMFORTABLE_LENGTH, RowOrigin};
use crate::model::trial::TrialSetup;
use crate::model::value::{Value, row_to_json};
use std::collections::{BTreeMap, HashMap};
use std::sync::Arc;

/// For one survivor in one round.
const MOST_CHECKS: usize = 24;
const ROWS_PER_CHECK: usize = 4;

/// A check that fails on a survivor, with the row that it takes.
#[derive(Clone)]
pub struct Hit<'s, 't> {
    pub scene: Arc<Scene<'s, 't>>,
    pub check: Check,
    pub expectation: Expectation,
    pub shot: Arc<Shot>,
}

/// Rows to try on one survivor.
pub type Attempts<'s, 't> = Vec<(Arc<Scene<'s, 't>>, Vec<Arc<Shot>>)>;

impl Hit<'_, '_> {
    /// The lower, the better: the author's assertions come before recorded ones.
    pub fn rank(&self) -> usize {
        match self.check {
            Check::Assertion(_) => 0,
            Check::Look(at) => {
                let look = &self.scene.looks[at];
                let is_weak = self.expectation == Expectation::Object && look.twin.is_none();
                1 + looks::rank(self.scene.subject.test, look) + 3 * usize::from(is_weak)
            }
            Check::Throws => 2,
            Check::Message => 4,
        }
    }
}

/// The lower, the sooner a reader takes the row in. Captured rows come before derived ones.
pub fn oddness(shot: &Shot) -> (bool, usize, bool, usize, usize) {
    let odd = |value: &Value| match value {
        Value::Text(units) => units.iter().filter(|unit| !(0x20..0x7f).contains(*unit)).count().min(2),
        Value::Char(unit) => usize::from(!(0x20..0x7f).contains(unit)),
        Value::Bytes(bytes) => bytes.iter().filter(|byte| !(0x20..0x7f).contains(*byte)).count().min(2),
        other => usize::from(*other == Value::Null),
    };
    let length = row_to_json(shot.values()).len();
    (
        length > COMFORTABLE_LENGTH,
        shot.values().iter().flat_map(Value::leaves).map(odd).sum(),
        shot.row.origin == RowOrigin::Derived,
        shot.strangeness,
        length,
    )
}

/// The hits of each survivor.
pub fn find<'s, 't>(
    search: &Search,
    screen: &Screen,
    wanted: &[(&Survivor, Attempts<'s, 't>)],
) -> Result<Vec<Vec<Hit<'s, 't>>>> {
    let viewings = wanted.iter().map(|(survivor, attempts)| {
        let viewings =
            attempts.iter().map(|(scene, shots)| scene.viewing(shots.iter().map(|it| it.values())));
        (survivor.id(), viewings.filter(|it| !it.trials.is_empty()).collect())
    });
    let mut hits = search.trials.view_mutants(search.mutants, viewings.collect(), |position, outcomes| {
        let mut by_check: Vec<Vec<Hit>> = Vec::new();
        let attempts = wanted[position].1.iter().filter(|(_, shots)| !shots.is_empty());
        for ((scene, shots), outcomes) in attempts.zip(outcomes) {
            let of_check = |check: Check| {
                let caught =
                    shots.iter().zip(&outcomes).filter(|(shot, it)| check.catches(&shot.outcome, it));
                best_rows(screen, scene, check, caught.map(|(shot, _)| shot).collect())
            };
            by_check.extend(scene.checks().map(of_check).filter(|hits| !hits.is_empty()));
        }
        by_check.sort_by_key(|hits| hits[0].rank());
        by_check.into_iter().take(MOST_CHECKS).flatten().collect()
    })?;
    keep_stable(search, screen, &mut hits)?;
    Ok(hits)
}

/// The plainest, and the fullest too: a value is likelier to be stable where its row leaves nothing to defaults.
fn best_rows<'s, 't>(
    screen: &Screen,
    scene: &Arc<Scene<'s, 't>>,
    check: Check,
    mut shots: Vec<&Arc<Shot>>,
) -> Vec<Hit<'s, 't>> {
    shots.sort_by_cached_key(|shot| oddness(shot));
    let hit = |shot: &Arc<Shot>| {
        let expectation =
            screen.expectation(scene, check, shot).filter(|_| screen.admits_row(scene, shot))?;
        Some(Hit { scene: scene.clone(), check, expectation, shot: shot.clone() })
    };
    let mut fit = shots.into_iter().filter_map(hit);
    let plainest: Vec<Hit> = fit.by_ref().take(ROWS_PER_CHECK).collect();
    plainest.into_iter().chain(fit.rev().take(ROWS_PER_CHECK / 2)).collect()
}

fn keep_stable(search: &Search, screen: &Screen, hits: &mut [Vec<Hit>]) -> Result<()> {
    let (mut scenes, mut positions) = (Vec::<(&Scene, Vec<&Shot>)>::new(), BTreeMap::new());
    let mut places = HashMap::new();
    for hit in hits.iter().flatten() {
        let scene = *positions.entry(Arc::as_ptr(&hit.scene)).or_insert_with(|| {
            scenes.push((&hit.scene, Vec::new()));
            scenes.len() - 1
        });
        places.entry(Arc::as_ptr(&hit.shot)).or_insert_with(|| {
            scenes[scene].1.push(&hit.shot);
            (scene, scenes[scene].1.len() - 1)
        });
    }
    let viewings = scenes.iter().map(|(scene, shots)| {
        scene.viewing_with(TrialSetup { explain: true, ..scene.setup() }, shots.iter().map(|it| it.values()))
    });
    let elsewhere = search.trials.view_elsewhere(viewings.collect())?;
    for of_survivor in hits {
        of_survivor.retain(|hit| {
            let (scene, shot) = places[&Arc::as_ptr(&hit.shot)];
            screen.is_stable(&hit.scene, hit.check, &hit.shot.outcome, &elsewhere[scene][shot])
        });
    }
    Ok(())
}
