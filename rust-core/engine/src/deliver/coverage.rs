//! Measures the branches that each deliverable row reaches. Its own workers do it, so trials do not pay for it.

use super::Depot;
use super::proposals::Proposal;
use crate::cache::key_of;
use crate::error::Result;
use crate::plan::{RowOrigin, probed_test};
use crate::trials::{families, in_parallel};
use crate::worker::{Branches, CoverageWorker, Trial};
use std::collections::BTreeMap;

/// About this much time goes to the rows of one proposal, within the bounds below.
const MICROS_PER_PROPOSAL: u64 = 100_000;
const FEWEST_ROWS: u64 = 30;
const MOST_ROWS: u64 = 300;

pub fn measure(depot: &Depot, proposals: &mut [Proposal]) -> Result<()> {
    let by_test: Vec<&mut [Proposal]> =
        proposals.chunk_by_mut(|a, b| a.tried.test.id == b.tried.test.id).collect();
    let jobs = families(by_test, |proposals| &proposals[0].tried.baseline().effects);
    let mut workers: Vec<_> = (0..depot.settings.workers)
        .map(|_| depot.jvm.coverage_worker(depot.probes_dir, depot.settings.network))
        .collect();
    in_parallel(&mut workers, jobs, |worker, family| {
        family.into_iter().try_for_each(|proposals| measure_test(depot, worker, proposals))
    })
    .map(drop)
}

fn measure_test(depot: &Depot, worker: &mut CoverageWorker, proposals: &mut [Proposal]) -> Result<()> {
    let tried = proposals[0].tried;
    let most = (MICROS_PER_PROPOSAL / tried.baseline().micros.max(1)).clamp(FEWEST_ROWS, MOST_ROWS) as usize;
    let measured = |proposal: &Proposal| -> Vec<(usize, u64)> {
        let setup = key_of(&proposal.run().setup);
        let of_origin = |is_derived: bool| {
            proposal
                .rows
                .iter()
                .filter(move |row| (proposal.origin(**row) == RowOrigin::Derived) == is_derived)
                .take(most)
        };
        of_origin(false)
            .chain(of_origin(true))
            .map(|row| (*row, key_of(&(setup, proposal.row(*row))).short()))
            .collect()
    };
    let wanted: Vec<Vec<(usize, u64)>> = proposals.iter().map(measured).collect();

    let key = key_of(&("branches", depot.key_of(tried.test)));
    let mut known: BTreeMap<u64, Branches> = depot.cache.get(key).unwrap_or_default();
    let mut missing = BTreeMap::new();
    for (proposal, rows) in proposals.iter().zip(&wanted) {
        let unknown = rows.iter().filter(|(_, trial)| !known.contains_key(trial));
        missing.extend(unknown.map(|(row, trial)| {
            (*trial, Trial { row: proposal.row(*row).clone(), setup: proposal.run().setup.clone() })
        }));
    }
    if !missing.is_empty() {
        (depot.built_probes)()?;
        let trials: Vec<Trial> = [Trial::default()].into_iter().chain(missing.values().cloned()).collect();
        let reached = worker.cover(&probed_test(tried.test), tried.baseline(), &trials)?;
        known.extend(
            missing
                .keys()
                .zip(&reached[1..])
                .map(|(trial, branches)| (*trial, branches.difference(&reached[0]))),
        );
        depot.cache.put(key, &known)?;
    }
    for (proposal, rows) in proposals.iter_mut().zip(wanted) {
        proposal.branches = rows
            .into_iter()
            .filter_map(|(row, trial)| {
                Some((row, known.get(&trial).filter(|branches| !branches.is_empty())?.clone()))
            })
            .collect();
    }
    Ok(())
}
