//! Keeps in the cache what a proposer has found for each survivor. Its values have passed the privacy screen.

use crate::model::case::{Example, Input, OriginalTest, Step, TestCase};
use crate::model::error::Result;
use crate::model::ids::SubjectId;
use crate::model::key::{Key, key_of};
use crate::model::mutant::Survivor;
use crate::model::value::Value;
use crate::store::cache::Cache;
use serde::{Deserialize, Serialize};
use std::collections::HashMap;
use std::sync::Arc;

/// Their trials share batches. More would hold more outcomes in memory, and a killed run would lose more.
const SURVIVORS_AT_ONCE: usize = 60;

#[derive(Deserialize, Serialize)]
struct StoredCase<'t> {
    origin: String,
    steps: Vec<Step>,
    inputs: Vec<Input>,
    rows: Vec<Example<'t>>,
    is_general: bool,
    own_row: Vec<(SubjectId, Value)>,
}

/// The test cases of each survivor. `find` gets those that the cache does not know, a few at a time.
/// `key` is of all else that its results hang on.
pub fn for_each<'t>(
    cache: &Cache,
    key: Key,
    origins: &[Arc<OriginalTest<'t>>],
    survivors: &[&'t Survivor],
    mut find: impl FnMut(&[&'t Survivor]) -> Result<Vec<Vec<TestCase<'t>>>>,
) -> Result<Vec<Vec<TestCase<'t>>>> {
    let key = |it: &Survivor| key_of(&("searched", key, it.id()));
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
    for some in unknown.chunks(SURVIVORS_AT_ONCE) {
        for (at, found) in some.iter().zip(find(&Vec::from_iter(some.iter().map(|at| survivors[*at])))?) {
            cache.put(key(survivors[*at]), &Vec::from_iter(found.iter().cloned().map(store)))?;
            cases[*at] = Some(found);
        }
    }
    Ok(cases.into_iter().flatten().collect())
}
