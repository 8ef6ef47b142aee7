//! Generates each ready file and mends it until the very file compiles and passes in fresh JVMs.

use super::Depot;
use super::checks::{self, Fault};
use super::proposals::Proposal;
use crate::error::Result;
use crate::generate::{Draft, Generated, Namer, Trim, generate, method_name, ready_body, subject_of};
use crate::plan::RowOrigin;
use crate::report::Skip;
use crate::worker::Framework;
use rayon::prelude::*;
use std::collections::{BTreeMap, BTreeSet};

/// A file that still fails after this many runs is given up.
const MOST_RUNS: usize = 4;

pub struct ReadyClass<'a> {
    pub proposals: Vec<Proposal<'a>>,
    /// The method name of each proposal.
    pub names: Vec<String>,
    pub generated: Generated,
    plan: Plan,
}

#[derive(Clone)]
struct Plan {
    infix: &'static str,
    trim: Trim,
    runs: usize,
}

pub fn verify<'a>(
    depot: &Depot,
    proposals: Vec<Proposal<'a>>,
    skipped: &mut Vec<Skip>,
) -> Result<Vec<ReadyClass<'a>>> {
    let mut by_class: BTreeMap<&str, BTreeMap<Framework, Vec<Proposal>>> = BTreeMap::new();
    for proposal in proposals {
        let test = proposal.tried.test;
        by_class.entry(test.top_level_class()).or_default().entry(test.framework).or_default().push(proposal);
    }
    let plans = by_class
        .into_values()
        .flat_map(|frameworks| frameworks.into_values().zip(["", "More", "Other", "Further"]));
    let mut pending: Vec<(Vec<Proposal>, Plan)> =
        plans.map(|(proposals, infix)| (proposals, Plan { infix, trim: Trim::Bold, runs: 0 })).collect();

    let mut ready = Vec::new();
    while !pending.is_empty() {
        let mut classes = Vec::new();
        for written in std::mem::take(&mut pending)
            .into_par_iter()
            .map(|(proposals, plan)| write(depot, proposals, plan))
            .collect::<Vec<_>>()
        {
            written.map_or_else(|skips| skipped.extend(skips), |class| classes.push(class));
        }
        for (verdict, mut class) in checks::check(depot, &classes)?.into_iter().zip(classes) {
            match verdict {
                Some(faults) if faults.is_empty() => ready.push(class),
                Some(faults) => {
                    class.plan.runs += usize::from(faults.iter().any(|fault| fault.has_run));
                    pending.extend(mend(class, &faults, skipped));
                }
                None => pending.push((class.proposals, class.plan)),
            }
        }
    }
    ready.sort_by(|a, b| a.generated.path.cmp(&b.generated.path));
    Ok(ready)
}

fn write<'a>(
    depot: &Depot,
    mut proposals: Vec<Proposal<'a>>,
    plan: Plan,
) -> std::result::Result<ReadyClass<'a>, Vec<Skip>> {
    proposals.sort_by_key(|proposal| (&proposal.tried.test.declaring.name, proposal.tried.test.node));
    let is_alone = |one: &Proposal| {
        proposals.iter().all(|other| {
            other.tried.test.id != one.tried.test.id
                || other.candidate().site.target == one.candidate().site.target
        })
    };
    let wanted = |proposal: &Proposal| {
        let test = proposal.tried.test;
        let checks = proposal.property.assertions.iter().map(|own| test.at(test.assertions[*own].nodes[0]));
        (
            method_name(test, proposal.candidate().site, is_alone(proposal)),
            checks.filter_map(subject_of).next(),
        )
    };
    let names = Namer::default().by_subject(&proposals.iter().map(wanted).collect::<Vec<_>>());
    let drafts: Vec<Draft> =
        proposals.iter().zip(&names).map(|(proposal, name)| proposal.draft(name.clone())).collect();
    match generate(&drafts, depot.selection, plan.infix, plan.trim, depot.encoding()) {
        Ok(generated) => Ok(ReadyClass { proposals, names, generated, plan }),
        Err(reason) => Err(proposals.iter().map(|proposal| proposal.skip(&reason)).collect()),
    }
}

/// A row that fails is removed. A method that fails keeps more of its original, then the class does; after that they go.
fn mend<'a>(
    class: ReadyClass<'a>,
    faults: &[Fault],
    skipped: &mut Vec<Skip>,
) -> Option<(Vec<Proposal<'a>>, Plan)> {
    let ReadyClass { proposals, mut plan, .. } = class;
    let of_class = faults.iter().find(|fault| fault.method.is_none());
    if let Some(fault) =
        of_class.filter(|_| plan.trim == Trim::Cautious).or(faults.first().filter(|_| plan.runs >= MOST_RUNS))
    {
        skipped.extend(proposals.iter().map(|proposal| proposal.skip(&fault.reason)));
        return None;
    }
    let failing: BTreeSet<usize> = faults.iter().filter_map(|fault| fault.method).collect();
    let may_be_the_class = plan.trim == Trim::Bold && failing.len() * 2 > proposals.len();
    let mut mended = Vec::new();
    for (position, mut proposal) in proposals.into_iter().enumerate() {
        let own: Vec<&Fault> =
            faults.iter().filter(|fault| fault.method == Some(position) && of_class.is_none()).collect();
        let rows: Option<BTreeSet<usize>> = own.iter().map(|fault| fault.row).collect();
        let cautious = || {
            ready_body(proposal.tried.test, proposal.run(), proposal.property, Trim::Cautious)
                .ok()
                .filter(|body| proposal.trim == Trim::Bold && *body != proposal.body)
        };
        let is_few = |rows: &BTreeSet<usize>| {
            rows.len() * 2 <= proposal.rows.len()
                && rows.iter().all(|row| {
                    proposal.rows.get(*row).is_some_and(|row| proposal.origin(*row) != RowOrigin::Original)
                })
        };
        if let Some(rows) = rows.filter(is_few) {
            proposal.rows = proposal
                .rows
                .iter()
                .enumerate()
                .filter(|(row, _)| !rows.contains(row))
                .map(|(_, row)| *row)
                .collect();
        } else if let Some(body) = cautious() {
            (proposal.body, proposal.trim) = (body, Trim::Cautious);
        } else if may_be_the_class {
            plan.trim = Trim::Cautious;
        } else {
            proposal.rows.clear();
        }
        if proposal.has_new_row() {
            mended.push(proposal);
        } else {
            skipped.extend(own.first().map(|fault| proposal.skip(&fault.reason)));
        }
    }
    if of_class.is_some() {
        plan.trim = Trim::Cautious;
    }
    (!mended.is_empty()).then_some((mended, plan))
}
