//! Choose: which properties become ready tests, with which steps and rows, and in what order of worth.

mod collisions;
mod coverage;
mod fingerprint;
mod luck;
mod proposals;
mod repeats;
mod rows;
mod steps;
mod variations;
mod worth;

pub use steps::cut_steps;
pub use worth::worth;

use crate::java::code::Code;
use crate::jvm::service::TrialService;
use crate::model::branches::Branches;
use crate::model::error::Result;
use crate::model::ready::{Property, Proposal};
use crate::model::reason::{Refusal, Skip};
use crate::model::test::Concurrency;
use std::collections::HashSet;
use std::path::PathBuf;

type Dropped<'a> = (&'a Property<'a>, Refusal);

/// `local_paths` mean nothing on another machine. `suite` holds the branches that the suite reaches.
pub fn proposals<'a>(
    properties: &'a [Property<'a>],
    code: &Code,
    local_paths: &[PathBuf],
    concurrency: Concurrency,
    service: &TrialService,
    measures_branches: bool,
    suite: Option<&Branches>,
) -> Result<(Vec<Proposal<'a>>, Vec<Skip>)> {
    let (mut proposals, mut dropped) = proposals::distinct(properties, code, local_paths);
    dropped.extend(collisions::drop_colliding(&mut proposals, concurrency));
    if measures_branches {
        coverage::measure(&mut proposals, service)?;
        // They may hold a port that the next workers need.
        service.jvms.end_workers();
    }
    dropped.extend(repeats::drop_repeats(&mut proposals, code));
    proposals.iter_mut().for_each(|proposal| proposal.rows = rows::choose(proposal, suite));
    // A property that only repeats another is worth a line only if its site is left with none.
    let site = |property: &Property| std::ptr::from_ref(property.variant.candidate.site);
    let mut told: HashSet<_> = proposals.iter().map(|proposal| site(proposal.property)).collect();
    dropped.retain(|(property, why)| {
        !matches!(why, Refusal::Repeats | Refusal::SuiteChecksRows) || told.insert(site(property))
    });
    let mut skipped: Vec<Skip> = dropped.into_iter().map(|(property, why)| property.refused(why)).collect();
    skipped.extend(variations::keep_best(&mut proposals, suite));
    let lucky = luck::drop_lucky(&mut proposals, service)?;
    skipped.extend(lucky.into_iter().map(|(property, why)| property.refused(why)));
    Ok((proposals, skipped))
}

/// Goes through the proposals in the given order, and keeps those that `is_kept` accepts. Gives the others.
fn sift<'a>(
    proposals: &mut Vec<Proposal<'a>>,
    order: impl IntoIterator<Item = usize>,
    mut is_kept: impl FnMut(&Proposal<'a>) -> bool,
) -> Vec<Proposal<'a>> {
    let mut kept = vec![false; proposals.len()];
    order.into_iter().for_each(|position| kept[position] = is_kept(&proposals[position]));
    let mut kept = kept.into_iter();
    proposals.extract_if(.., |_| kept.next() == Some(false)).collect()
}
