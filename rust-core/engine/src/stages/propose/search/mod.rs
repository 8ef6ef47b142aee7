//! The search: for each survivor, a few test cases that catch it, made from tests that come near it.
//!
//! It compares what a test sees on the real code with what it sees on the survivor: first as the test is, and then
//! on other rows. What it finds for one survivor does not hang on the others, so it is cached and sharded by survivor.

mod catching;
mod control;
mod guided;
mod limits;
mod observations;
mod sites;
mod unchanged;
mod usage;
mod variety;

pub use unchanged::may_start_from;

use super::budget;
use super::stored::{self, Proposal};
use crate::model::case::{OriginalTest, TestCase};
use crate::model::error::Result;
use crate::model::hint::SearchRecord;
use crate::model::key::{Key, key_of};
use crate::model::mutant::{MutantId, Survivor};
use crate::model::rows::{FieldCalls, PlannedRow};
use crate::model::settings::Settings;
use crate::model::target::Target;
use crate::model::value::Row;
use crate::runs::CaseRunner;
use std::cell::OnceCell;
use std::collections::HashMap;
use std::sync::Arc;

/// Gives up to so many captured rows of a target, beside these originals.
pub type Captured<'a> = &'a (dyn Fn(&Target, &[Row], usize) -> Vec<Arc<PlannedRow>> + Sync);

pub struct Search<'a> {
    pub runner: &'a CaseRunner<'a>,
    pub settings: &'a Settings,
    pub captured: Captured<'a>,
    pub field_calls: &'a FieldCalls,
    /// Of all that a result hangs on beside its survivor.
    pub key: Key,
    /// The most survivors that get other rows.
    pub budget: usize,
}

#[derive(Default)]
pub struct Searched<'t> {
    pub cases: Vec<TestCase<'t>>,
    pub records: HashMap<&'t MutantId, SearchRecord>,
}

impl<'t> Searched<'t> {
    pub fn include(&mut self, more: Searched<'t>) {
        self.cases.extend(more.cases);
        more.records.into_iter().for_each(|(id, record)| self.records.entry(id).or_default().include(record));
    }

    /// One proposal for each survivor.
    pub(super) fn add(&mut self, survivors: &[&'t Survivor], proposals: Vec<Proposal<'t>>) {
        for (survivor, Proposal { cases, record }) in survivors.iter().zip(proposals) {
            self.include(Searched { cases, records: [(survivor.id(), record)].into() });
        }
    }

    /// For the survivors that the budget left out.
    pub(super) fn leaving(left: Vec<&'t Survivor>) -> Searched<'t> {
        let record = SearchRecord { is_over_budget: true, ..SearchRecord::default() };
        Searched {
            cases: Vec::new(),
            records: left.into_iter().map(|it| (it.id(), record.clone())).collect(),
        }
    }
}

impl Search<'_> {
    /// The same tests, rows and survivors always give the same result.
    pub fn run<'t>(
        &self,
        origins: &[Arc<OriginalTest<'t>>],
        survivors: &[&'t Survivor],
    ) -> Result<Searched<'t>> {
        let known = OnceCell::new();
        let (cache, key) = (self.runner.trials.cache, |phase: &str| key_of(&(phase, self.key)));
        let starts = || known.get_or_init(|| unchanged::starts(self, origins)).as_ref().map_err(Clone::clone);
        let observed = stored::for_each(cache, key("observed"), origins, survivors, |some| {
            unchanged::observe(self, starts()?, some)
        })?;
        let is_open =
            |(survivor, found): &(&&Survivor, &Proposal)| !catching::suffice(&found.cases, survivor, self);
        let open: Vec<&Survivor> = survivors.iter().zip(&observed).filter(is_open).map(|it| *it.0).collect();
        let (open, left) = match open.len() > self.budget {
            true => budget::afford(&open, &guided::prospects(self, starts()?, &open), self.budget),
            false => (open, Vec::new()),
        };
        let mut opened = guided::OpenedSites::default();
        let guided = stored::for_each(cache, key("guided"), origins, &open, |some| {
            guided::search(self, starts()?, &mut opened, some)
        })?;
        let mut searched = Searched::leaving(left);
        searched.add(survivors, observed);
        searched.add(&open, guided);
        Ok(searched)
    }
}
