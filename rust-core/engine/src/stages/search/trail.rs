//! How near one scene's rows have come to one survivor, and which of them are worth a trial on it.

use super::hits::oddness;
use super::leads::Lead;
use super::scene::Shot;
use crate::model::key::{Key, key_of};
use crate::model::mutant::Survivor;
use std::collections::HashSet;
use std::sync::Arc;

/// A trail is given up when so many rounds in a row bring no nearer row, or none on another way.
const PATIENCE: usize = 2;
const PARENTS: usize = 12;
/// Of the rows that run the same lines as an earlier one, where the fault shows on most values.
const FEW_ALIKE: usize = 8;

pub struct Trail {
    pub scene: usize,
    /// Whether its target is in the survivor's class.
    pub is_direct: bool,
    /// The nearest first, each on another way through the code.
    pub parents: Vec<Arc<Shot>>,
    /// The ways that have been tried on the survivor.
    ways: HashSet<Key>,
    idle_rounds: usize,
}

impl Trail {
    pub fn new(scene: usize, is_direct: bool) -> Trail {
        Trail { scene, is_direct, parents: Vec::new(), ways: HashSet::new(), idle_rounds: 0 }
    }

    pub fn is_warm(&self) -> bool {
        !self.parents.is_empty() && self.idle_rounds < PATIENCE
    }

    /// Takes the nearest shots for parents, and gives those to try: at most twice what a round can afford.
    pub fn advance(
        &mut self,
        survivor: &Survivor,
        lead: &Lead,
        shots: &[Arc<Shot>],
        affordable: usize,
    ) -> Vec<Arc<Shot>> {
        let with_distance = |shot: &Arc<Shot>| Some((lead.distance(&shot.lines)?, shot.clone()));
        let mut near: Vec<(usize, Arc<Shot>)> = shots.iter().filter_map(with_distance).collect();
        let reaching = near.iter().filter(|(distance, _)| *distance == 0).map(|(_, shot)| shot.clone());
        let (mut chosen, alike): (Vec<_>, Vec<_>) =
            reaching.partition(|shot| self.ways.insert(key_of(&shot.lines)));
        let most = if self.is_direct { 2 * affordable } else { affordable / 2 };
        chosen.extend(alike.into_iter().take(if survivor.id().needs_exact_values() {
            most
        } else {
            FEW_ALIKE
        }));
        chosen.truncate(most.max(FEW_ALIKE));

        let old: HashSet<Key> = self.parents.iter().map(|it| key_of(&it.lines)).collect();
        near.extend(self.parents.iter().filter_map(with_distance));
        near.sort_by_cached_key(|(distance, shot)| (*distance, shot.outcome.thrown.is_some(), oddness(shot)));
        let mut ways = HashSet::new();
        let distinct = near.into_iter().map(|(_, shot)| shot).filter(|shot| ways.insert(key_of(&shot.lines)));
        self.parents = distinct.take(PARENTS).collect();
        let has_moved = self.parents.iter().any(|it| !old.contains(&key_of(&it.lines)));
        self.idle_rounds = if has_moved { 0 } else { self.idle_rounds + 1 };
        chosen
    }
}
