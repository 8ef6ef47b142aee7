//! Keeps in the cache what a proposer has found for each survivor. Its values have passed the privacy screen.

use crate::model::case::{OriginalTest, StoredCase, TestCase};
use crate::model::error::Result;
use crate::model::hint::SearchRecord;
use crate::model::key::{Key, key_of};
use crate::model::mutant::Survivor;
use crate::store::cache::Cache;
use std::collections::HashMap;
use std::sync::Arc;

/// Their trials share batches. More would hold more outcomes in memory, and a killed run would lose more.
const SURVIVORS_AT_ONCE: usize = 60;

/// For one survivor.
#[derive(Clone, Default)]
pub struct Proposal<'t> {
    pub cases: Vec<TestCase<'t>>,
    pub record: SearchRecord,
}

impl Proposal<'_> {
    pub fn include(&mut self, mut more: Self) {
        self.cases.append(&mut more.cases);
        self.record.include(more.record);
    }
}

/// `find` gets the survivors that the cache does not know, a few at a time. `key` is of all else that its results
/// hang on.
pub fn for_each<'t>(
    cache: &Cache,
    key: Key,
    origins: &[Arc<OriginalTest<'t>>],
    survivors: &[&'t Survivor],
    mut find: impl FnMut(&[&'t Survivor]) -> Result<Vec<Proposal<'t>>>,
) -> Result<Vec<Proposal<'t>>> {
    let key = |it: &Survivor| key_of(&("searched", key, it.id()));
    let by_id: HashMap<String, _> = origins.iter().map(|it| (it.test.id.to_string(), it)).collect();
    let recall = |survivor: &&Survivor| {
        let (cases, record) = cache.get::<(Vec<StoredCase>, SearchRecord)>(key(survivor))?;
        let cases = cases.into_iter().map(|it| by_id.get(&it.origin).map(|origin| it.restored(origin)));
        Some(Proposal { cases: cases.collect::<Option<_>>()?, record })
    };
    let mut all: Vec<Option<Proposal>> = survivors.iter().map(recall).collect();
    let unknown: Vec<usize> = (0..survivors.len()).filter(|at| all[*at].is_none()).collect();
    for some in unknown.chunks(SURVIVORS_AT_ONCE) {
        for (at, found) in some.iter().zip(find(&Vec::from_iter(some.iter().map(|at| survivors[*at])))?) {
            let cases = Vec::from_iter(found.cases.iter().map(StoredCase::of));
            cache.put(key(survivors[*at]), &(cases, &found.record))?;
            all[*at] = Some(found);
        }
    }
    Ok(all.into_iter().flatten().collect())
}
