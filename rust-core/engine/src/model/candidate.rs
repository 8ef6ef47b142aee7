//! A test parameterized over one site: the rows that it is to be tried on, and then what they gave.

use super::ids::{AssertionId, Part, RowId, TiVec, VariantId};
use super::outcome::Outcome;
use super::reason::{Reason, Skip};
use super::rows::{PlannedRow, RowOrigin};
use super::test::{Binding, Site, Test};
use super::trial::{Baseline, Originals, TrialGroup, TrialSetup};
use super::value::Row;
use std::collections::BTreeSet;
use std::sync::Arc;

pub struct Candidate<'a> {
    pub test: &'a Test,
    pub site: &'a Site,
    pub baseline: Arc<Baseline>,
    pub originals: Originals,
    /// First the originals that might be replayed, then the others.
    pub rows: TiVec<RowId, Arc<PlannedRow>>,
    /// How many captured rows the budget left out.
    pub untried: usize,
}

/// What the plan made of one test.
pub struct PlannedTest<'a> {
    pub test: &'a Test,
    pub standing: Standing,
    pub candidates: Vec<Arc<Candidate<'a>>>,
    /// Whether the unchanged test passes a value that must stay off the disk.
    pub holds_secret: bool,
    /// Whether the module's budget took rows from it.
    pub is_rationed: bool,
    /// Whether it is heavy, and one run of it is more than that budget gives a site.
    pub is_starved: bool,
    pub skipped: Vec<Skip>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Standing {
    Parameterized,
    LacksRows,
    /// It passes in the build, and proze cannot use it.
    Unfit,
    /// It fails or does not run in the build.
    NotPassing,
}

/// A candidate with one choice of links, tried on all its rows.
pub struct Variant<'a> {
    pub id: VariantId,
    pub candidate: Arc<Candidate<'a>>,
    pub setup: Arc<TrialSetup>,
    /// The bindings beyond the site's own.
    pub links: Vec<Binding>,
    /// Those that give a PUT in this variant.
    pub assertions: Vec<AssertionId>,
    pub outcomes: TiVec<RowId, Arc<Outcome>>,
}

pub struct TriedCandidate<'a> {
    /// The paper's variant.
    pub plain: Variant<'a>,
    pub linked: Vec<Variant<'a>>,
}

pub struct TriedTest<'a> {
    pub plan: PlannedTest<'a>,
    pub candidates: Vec<TriedCandidate<'a>>,
}

impl Candidate<'_> {
    pub fn row(&self, row: RowId) -> &Row {
        &self.rows[row].row
    }

    pub fn origin(&self, row: RowId) -> RowOrigin {
        self.rows[row].origin
    }

    pub fn setup(&self, links: &[Binding], left_out: BTreeSet<Part>) -> Arc<TrialSetup> {
        Arc::new(TrialSetup {
            columns: self.site.target.parameters.iter().map(|parameter| parameter.kind.clone()).collect(),
            bindings: [&self.site.bindings, links].concat(),
            left_out,
            ..TrialSetup::default()
        })
    }

    pub fn trials(&self, setup: Arc<TrialSetup>, rows: impl IntoIterator<Item = RowId>) -> TrialGroup<'_> {
        TrialGroup { setup, rows: rows.into_iter().map(|row| self.row(row)).collect() }
    }
}

impl Variant<'_> {
    pub fn is_linked(&self) -> bool {
        !self.links.is_empty()
    }

    pub fn is(&self, other: &Variant) -> bool {
        std::ptr::eq(self.candidate.site, other.candidate.site) && self.id == other.id
    }
}

impl<'a> TriedCandidate<'a> {
    pub fn variants(&self) -> impl DoubleEndedIterator<Item = &Variant<'a>> {
        std::iter::once(&self.plain).chain(&self.linked)
    }
}

impl<'a> TriedTest<'a> {
    pub fn skipped(test: &'a Test, standing: Standing, reason: Reason) -> TriedTest<'a> {
        TriedTest { plan: PlannedTest::skipped(test, standing, reason), candidates: Vec::new() }
    }

    pub fn variants(&self) -> impl Iterator<Item = &Variant<'a>> {
        self.candidates.iter().flat_map(TriedCandidate::variants)
    }
}

impl<'a> PlannedTest<'a> {
    pub fn without_candidates(test: &'a Test, standing: Standing) -> PlannedTest<'a> {
        let (candidates, holds_secret, is_rationed, is_starved, skipped) = Default::default();
        PlannedTest { test, standing, candidates, holds_secret, is_rationed, is_starved, skipped }
    }

    pub fn skipped(test: &'a Test, standing: Standing, reason: Reason) -> PlannedTest<'a> {
        PlannedTest {
            skipped: vec![Skip::new(&test.id, reason)],
            ..PlannedTest::without_candidates(test, standing)
        }
    }
}
