//! The flow's part in the search.

use super::flow::Flow;
use super::selected::Selected;
use crate::model::candidate::TriedTest;
use crate::model::error::Result;
use crate::model::finding::Cause;
use crate::model::mutant::{Mutation, Survivor};
use crate::model::ready::{Property, Proposal};
use crate::stages::plan::RowPools;
use crate::stages::search::{self, Search, Searched};
use std::collections::HashSet;

/// What the paper's part has made of a module.
pub struct Groundwork<'a, 't> {
    pub tried: &'t [TriedTest<'t>],
    pub properties: &'t [Property<'t>],
    pub proposals: &'a [Proposal<'t>],
    pub causes: &'a [Cause<'t>],
    pub pools: &'a RowPools,
}

impl Flow<'_> {
    /// Only for the survivors that the proposals miss, or catch by a fluke.
    pub fn search<'t>(
        &self,
        mutation: Option<&'t Mutation>,
        known: &Groundwork<'_, 't>,
    ) -> Result<Searched<'t>> {
        let caught: HashSet<_> =
            known.proposals.iter().flat_map(Proposal::caught_by_design).map(Survivor::id).collect();
        let survivors = mutation.into_iter().flat_map(|it| &it.survivors);
        let open: Vec<&Survivor> = survivors.filter(|it| !caught.contains(it.id())).collect();
        if open.is_empty() {
            return Ok(Searched::default());
        }
        self.say("Search", &format!("looking for rows and checks that catch {} more faults", open.len()));
        let Selected { code, selection, .. } = self.run.selected;
        let suspect_rows = known.causes.iter().flat_map(|Cause { variant, rows, .. }| {
            rows.iter().map(|row| (&*variant.candidate.site.target.id, variant.candidate.row(*row)))
        });
        let search = Search {
            code,
            settings: self.context.settings,
            trials: &self.service,
            mutants: &self.mutants,
            privacy: &self.context.privacy,
            captured: &|target, originals, most| known.pools.beside(target, originals, most).0,
            local_paths: &self.local_paths(),
            suspect_rows: suspect_rows.collect(),
        };
        search.run(
            &search::subjects(known.tried, known.properties, selection.concurrency, code, &self.service),
            &open,
        )
    }
}
