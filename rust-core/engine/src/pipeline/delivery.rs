//! The flow's way from properties to verified files.

use super::flow::Flow;
use super::selected::Selected;
use crate::model::candidate::{Candidate, Variant};
use crate::model::error::Result;
use crate::model::mutant::Mutation;
use crate::model::points::Branches;
use crate::model::ready::{Property, Proposal, ReadyGroup, Verification};
use crate::model::settings::{Derive, Keep};
use crate::model::suite::SuiteRun;
use crate::stages::choose::{self, Dropped, Gain};
use crate::stages::plan::RowPools;
use crate::stages::verify::Scrutiny;
use crate::stages::{emit, verify};
use std::path::PathBuf;

/// After this many rounds, no other test steps in for one that was lost.
const MOST_CHOICES: usize = 4;

impl Flow<'_> {
    /// This takes trials, so shards do it too.
    pub fn refine<'t>(
        &self,
        properties: &'t [Property<'t>],
        pools: &RowPools,
    ) -> Result<Vec<Option<Variant<'t>>>> {
        let is_auto = self.context.settings.derive == Derive::Auto;
        let derive = |it: &Candidate, most| {
            pools.derived(&it.site.target, &it.originals.rows, if is_auto { most } else { 0 })
        };
        choose::refine(properties, &derive, &self.service)
    }

    pub fn propose<'t>(
        &self,
        properties: &'t [Property<'t>],
    ) -> Result<(Vec<Proposal<'t>>, Vec<Dropped<'t>>)> {
        let (Selected { code, selection, .. }, settings) = (self.run.selected, self.context.settings);

        let (mut proposals, dropped) =
            choose::proposals(properties, code, &self.local_paths(), selection.concurrency);
        if settings.coverage || settings.prove {
            choose::measure(&mut proposals, &self.service)?;
        }
        proposals.iter_mut().filter(|_| !settings.coverage).for_each(|proposal| proposal.branches.clear());
        Ok((proposals, dropped))
    }

    /// These mean nothing on another machine.
    pub(super) fn local_paths(&self) -> Vec<PathBuf> {
        let own = [self.context.request.root_dir.clone(), self.run.selected.module.base_dir.clone()];
        own.into_iter().chain(std::env::home_dir()).collect()
    }

    pub fn choose<'t>(
        &self,
        proposals: &mut Vec<Proposal<'t>>,
        mutation: Option<&'t Mutation>,
        suite: Option<&Branches>,
    ) -> Result<Vec<Dropped<'t>>> {
        let survivors = mutation.map_or(&[][..], |mutation| &mutation.survivors);
        choose::find_catches(proposals, survivors, &self.service, &self.mutants)?;
        choose::settle_rows(
            proposals,
            &self.run.selected.code,
            self.context.settings.derive,
            suite,
            &self.service,
        )
    }

    /// Chooses again while a chosen test fails verification, or its file does not make one of its catches.
    pub fn deliver<'t>(
        &self,
        mut pool: Vec<Proposal<'t>>,
        suite: Option<&Branches>,
        is_proven: bool,
        suite_run: Option<&SuiteRun>,
        leftovers: &[String],
    ) -> Result<Verification<'t>> {
        let mut skipped = emit::sift(&mut pool, self.context.settings.place, suite, &self.run.selected.code);
        let (mut rejected, mut round, settings) = (Vec::new(), 0, self.context.settings);
        loop {
            round += 1;
            let is_choosing = settings.keep == Keep::Best && round <= MOST_CHOICES;
            let fills = self.run.changes.is_none();
            let chosen =
                if is_choosing { choose::short_set(&pool, suite, is_proven, fills) } else { pool.clone() };
            let mut pending = emit::by_file(chosen.clone(), settings.place, &self.run.selected.code);
            let mut scrutiny = if is_choosing { Scrutiny::Screening } else { Scrutiny::Full };
            let verified = loop {
                let mut verified = self.emit_and_verify(pending, scrutiny, suite_run, leftovers)?;
                skipped.append(&mut verified.skipped);
                rejected.append(&mut verified.rejected);
                let all_stand =
                    verify::confirm(&mut verified.passed, |it| self.service.key_of(it), &self.mutants)?;
                if !all_stand || is_choosing && chosen.iter().any(|it| has_lost(it, &verified, suite)) {
                    break verified;
                } else if scrutiny == Scrutiny::Full {
                    return Ok(Verification { skipped, rejected, ..verified });
                }
                pending = verified.passed.into_iter().map(|class| class.group).collect();
                scrutiny = Scrutiny::Full;
            };
            let stays = |it: &Proposal| round < MOST_CHOICES && !chosen.iter().any(|other| other.is(it));
            pool = pool
                .into_iter()
                .filter_map(|it| delivered(&it, &verified).cloned().or_else(|| stays(&it).then_some(it)))
                .collect();
        }
    }

    /// Goes round until each file has passed or is given up.
    pub fn emit_and_verify<'t>(
        &self,
        mut pending: Vec<ReadyGroup<'t>>,
        scrutiny: Scrutiny,
        suite: Option<&SuiteRun>,
        leftovers: &[String],
    ) -> Result<Verification<'t>> {
        let Selected { code, selection, .. } = self.run.selected;
        let mut verification = Verification::default();
        while !pending.is_empty() {
            let (classes, skipped) = emit::ready_classes(pending, selection, code);
            verification.skipped.extend(skipped);
            pending = verify::verify(classes, scrutiny, code, &self.service, leftovers, &mut verification)?;
            if pending.is_empty() && scrutiny == Scrutiny::Full {
                pending =
                    verify::try_among_neighbours(&mut verification, selection, suite, code, &self.service)?;
            }
        }
        verification.passed.sort_by(|a, b| a.file.path.cmp(&b.file.path));
        Ok(verification)
    }
}

fn delivered<'v, 't>(chosen: &Proposal, verified: &'v Verification<'t>) -> Option<&'v Proposal<'t>> {
    verified.passed.iter().flat_map(|class| &class.group.proposals).find(|it| it.is(chosen))
}

/// Only a gain, or a test that has grown hard to read, is worth verifying another for.
fn has_lost(chosen: &Proposal, verified: &Verification, suite: Option<&Branches>) -> bool {
    let now = delivered(chosen, verified);
    Gain::of(chosen, suite).size() > now.map_or([0; 3], |it| Gain::of(it, suite).size())
        || now.is_some_and(|it| it.is_pointed != chosen.is_pointed)
}
