//! The search: for each survivor, a few test cases that catch it, made from tests that come near it.
//!
//! It compares what a test sees on the real code with what it sees on the survivor: first as the test is, and then
//! on other rows. What it finds for one survivor does not hang on the others, so it is cached and sharded by survivor.

mod budget;
mod catching;
mod elements;
mod guided;
mod limits;
mod observations;
mod route;
mod sites;
mod unchanged;
mod usage;
mod variety;
mod vary;

pub use unchanged::may_start_from;

use crate::model::case::{Example, Input, OriginalTest, Step, TestCase};
use crate::model::error::Result;
use crate::model::ids::SubjectId;
use crate::model::key::{Key, key_of};
use crate::model::mutant::Survivor;
use crate::model::rows::PlannedRow;
use crate::model::settings::Settings;
use crate::model::target::Target;
use crate::model::value::{Row, Value};
use crate::runs::CaseRunner;
use serde::{Deserialize, Serialize};
use std::cell::OnceCell;
use std::collections::HashMap;
use std::sync::Arc;

/// Gives up to so many captured rows of a target, beside these originals.
pub type Captured<'a> = &'a (dyn Fn(&Target, &[Row], usize) -> Vec<Arc<PlannedRow>> + Sync);

pub struct Search<'a> {
    pub runner: &'a CaseRunner<'a>,
    pub settings: &'a Settings,
    pub captured: Captured<'a>,
    /// Of all that a result hangs on beside its survivor.
    pub key: Key,
    /// The most survivors that get other rows.
    pub budget: usize,
}

#[derive(Default)]
pub struct Searched<'t> {
    pub cases: Vec<TestCase<'t>>,
    /// The survivors that the budget left without guided rows.
    pub left: Vec<&'t Survivor>,
}

/// A test case in the cache. Its values have passed the privacy screen.
#[derive(Deserialize, Serialize)]
struct StoredCase<'t> {
    origin: String,
    steps: Vec<Step>,
    inputs: Vec<Input>,
    rows: Vec<Example<'t>>,
    is_general: bool,
    own_row: Vec<(SubjectId, Value)>,
}

impl Search<'_> {
    /// The same tests, rows and survivors always give the same result.
    pub fn run<'t>(
        &self,
        origins: &[Arc<OriginalTest<'t>>],
        survivors: &[&'t Survivor],
    ) -> Result<Searched<'t>> {
        let known = OnceCell::new();
        let starts = || known.get_or_init(|| unchanged::starts(self, origins)).as_ref().map_err(Clone::clone);
        let observed =
            self.for_each("observed", origins, survivors, |some| unchanged::observe(self, starts()?, some))?;
        let is_open =
            |(survivor, cases): &(&&Survivor, &Vec<TestCase>)| !catching::suffice(cases, survivor, self);
        let open: Vec<&Survivor> = survivors.iter().zip(&observed).filter(is_open).map(|it| *it.0).collect();
        let (open, left) = match open.len() > self.budget {
            true => budget::afford(&open, &guided::prospects(self, starts()?, &open), self.budget),
            false => (open, Vec::new()),
        };
        let mut opened = guided::OpenedSites::default();
        let guided = self
            .for_each("guided", origins, &open, |some| guided::search(self, starts()?, &mut opened, some))?;
        Ok(Searched { cases: observed.into_iter().chain(guided).flatten().collect(), left })
    }

    /// The test cases of each survivor. `find` gets those that the cache does not know, a few at a time.
    fn for_each<'t>(
        &self,
        phase: &str,
        origins: &[Arc<OriginalTest<'t>>],
        survivors: &[&'t Survivor],
        mut find: impl FnMut(&[&'t Survivor]) -> Result<Vec<Vec<TestCase<'t>>>>,
    ) -> Result<Vec<Vec<TestCase<'t>>>> {
        let (cache, key) =
            (self.runner.trials.cache, |it: &Survivor| key_of(&("searched", phase, self.key, it.id())));
        let by_id: HashMap<String, _> = origins.iter().map(|it| (it.test.id.to_string(), it)).collect();
        let restore = |StoredCase { origin, steps, inputs, rows, is_general, own_row }| {
            let whole = TestCase::new(by_id.get(&origin)?, inputs, Vec::new());
            Some(TestCase { steps, rows, is_general, own_row, ..whole })
        };
        let store = |TestCase { origin, steps, inputs, rows, is_general, own_row, .. }| {
            let origin = origin.test.id.to_string();
            StoredCase { origin, steps, inputs, rows, is_general, own_row }
        };
        let recall = |survivor: &&Survivor| {
            cache.get::<Vec<StoredCase>>(key(survivor))?.into_iter().map(restore).collect()
        };
        let mut cases: Vec<Option<Vec<TestCase>>> = survivors.iter().map(recall).collect();
        let unknown: Vec<usize> = (0..survivors.len()).filter(|at| cases[*at].is_none()).collect();
        for some in unknown.chunks(limits::SURVIVORS_AT_ONCE) {
            for (at, found) in some.iter().zip(find(&Vec::from_iter(some.iter().map(|at| survivors[*at])))?) {
                cache.put(key(survivors[*at]), &Vec::from_iter(found.iter().cloned().map(store)))?;
                cases[*at] = Some(found);
            }
        }
        Ok(cases.into_iter().flatten().collect())
    }
}
