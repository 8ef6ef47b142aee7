//! Choose: which properties become ready tests, with which steps and rows, and in what order of worth.

mod catches;
mod collisions;
mod coverage;
mod fingerprint;
mod gain;
mod luck;
mod proposals;
mod reading;
mod refine;
mod rows;
mod steps;
mod variations;
mod worth;

pub use catches::find_catches;
pub use coverage::measure;
pub use gain::Gain;
pub use refine::{refine, refined};
pub use steps::cut_steps;
pub use worth::{short_set, worth};

use crate::java::code::Code;
use crate::jvm::service::TrialService;
use crate::model::error::Result;
use crate::model::ids::RowId;
use crate::model::points::Branches;
use crate::model::ready::{Property, Proposal};
use crate::model::reason::{Refusal, Skip};
use crate::model::rows::RowOrigin;
use crate::model::settings::Derive;
use crate::model::test::Concurrency;
use std::collections::HashSet;
use std::path::PathBuf;

pub type Dropped<'a> = (&'a Property<'a>, Refusal);

/// Each with all the rows that could be delivered. `local_paths` mean nothing on another machine.
pub fn proposals<'a>(
    properties: &'a [Property<'a>],
    code: &Code,
    local_paths: &[PathBuf],
    concurrency: Concurrency,
) -> (Vec<Proposal<'a>>, Vec<Dropped<'a>>) {
    let (mut proposals, mut dropped) = proposals::distinct(properties, code, local_paths);
    dropped.extend(collisions::drop_colliding(&mut proposals, concurrency));
    (proposals, dropped)
}

/// Leaves each proposal the rows that it is delivered with. `suite` holds the branches that the suite reaches.
pub fn settle_rows<'a>(
    proposals: &mut Vec<Proposal<'a>>,
    code: &Code,
    derive: Derive,
    suite: Option<&Branches>,
    service: &TrialService,
) -> Result<Vec<Dropped<'a>>> {
    let nodes = code.files.values().flat_map(|file| file.source.root().walk());
    let literals = nodes.filter(|node| node.is("string_literal")).map(|node| node.text()).collect();
    let taste = rows::Taste { suite, literals: &literals, pads_with_derived: derive == Derive::Always };
    for proposal in proposals.iter_mut() {
        proposal.rows = rows::choose(proposal, &taste);
        let is_new = |row: &&RowId| proposal.origin(**row) != RowOrigin::Original;
        proposal.is_pointed &=
            proposal.rows.iter().filter(is_new).any(|row| rows::is_plain(proposal, *row, &taste));
        proposal.lines.clear();
    }
    let mut dropped =
        sift(proposals, 0..proposals.len(), |it| (!it.has_new_row()).then_some(Refusal::NoGain));
    dropped.extend(luck::drop_lucky(proposals, service)?);
    dropped.extend(variations::drop_variations(proposals, code, suite));
    Ok(dropped)
}

/// A property that only repeats another is worth a line only if its site is left with none.
pub fn skips(dropped: Vec<Dropped>, proposals: &[Proposal]) -> Vec<Skip> {
    let site = |property: &Property| std::ptr::from_ref(property.variant.candidate.site);
    let mut told: HashSet<_> = proposals.iter().map(|proposal| site(proposal.property)).collect();
    let is_routine = |why: &Refusal| matches!(why, Refusal::Repeats | Refusal::SuiteChecksRows);
    let worth_a_line =
        dropped.into_iter().filter(|(property, why)| !is_routine(why) || told.insert(site(property)));
    worth_a_line.map(|(property, why)| property.refused(why)).collect()
}

/// Goes through the proposals in the given order, and drops each that `objection` gives a reason for.
fn sift<'a>(
    proposals: &mut Vec<Proposal<'a>>,
    order: impl IntoIterator<Item = usize>,
    mut objection: impl FnMut(&Proposal<'a>) -> Option<Refusal>,
) -> Vec<Dropped<'a>> {
    let mut refusals = vec![None; proposals.len()];
    order.into_iter().for_each(|position| refusals[position] = objection(&proposals[position]));
    let (mut refusals, mut dropped) = (refusals.into_iter(), Vec::new());
    proposals.retain(|it| refusals.next().flatten().map(|why| dropped.push((it.property, why))).is_none());
    dropped
}
