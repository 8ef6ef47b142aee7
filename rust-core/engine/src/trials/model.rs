//! What the trials of one test showed.

use crate::classify::Property;
use crate::plan::PlannedRow;
use crate::report::{Skip, TrialCounts};
use crate::select::{Site, Test};
use crate::value::Row;
use crate::worker::{Baseline, End, Outcome, TrialSetup, mark};
use std::sync::Arc;

pub struct TriedTest<'a> {
    pub test: &'a Test,
    /// Nothing when the test was skipped before it ran.
    pub baseline: Option<Baseline>,
    pub standing: Standing,
    pub candidates: Vec<Candidate<'a>>,
    pub properties: Vec<Property>,
    pub suspects: Vec<Suspect>,
    pub skipped: Vec<Skip>,
    pub counts: TrialCounts,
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

pub struct Candidate<'a> {
    pub site: &'a Site,
    /// How many distinct rows the unchanged test passes.
    pub originals: usize,
    /// Those of them that are no secret.
    pub original_rows: Vec<Row>,
    /// First the originals that might be replayed, then the others.
    pub rows: Vec<Arc<PlannedRow>>,
    pub untried: usize,
    /// The paper's variant, then the linked ones.
    pub runs: Vec<Run>,
}

/// One variant of a candidate on all its rows.
pub struct Run {
    pub setup: Arc<TrialSetup>,
    /// The bindings beyond the site's own.
    pub links: Vec<(usize, usize)>,
    /// Those that give a PUT in this variant.
    pub assertions: Vec<usize>,
    /// One for each of the candidate's rows.
    pub outcomes: Vec<Arc<Outcome>>,
}

/// A row that may show a bug, run again for its failure.
pub struct Suspect {
    pub candidate: usize,
    pub run: usize,
    pub row: usize,
    /// The assertion that rejected it, if it did not crash.
    pub assertion: Option<usize>,
    pub outcome: Arc<Outcome>,
}

impl TriedTest<'_> {
    /// For a test that has candidates.
    pub fn baseline(&self) -> &Baseline {
        self.baseline.as_ref().expect("a test with candidates has run")
    }
}

impl Run {
    pub fn is_linked(&self) -> bool {
        !self.links.is_empty()
    }
}

impl Outcome {
    pub fn mark(&self, assertion: usize) -> u8 {
        self.marks.as_bytes().get(assertion).copied().unwrap_or(mark::NOT_REACHED)
    }

    /// What the PUT of this assertion would do: it ran and held, and the test ended normally.
    pub fn passes(&self, assertion: usize) -> bool {
        self.end == End::Normal && matches!(self.mark(assertion), mark::SAME | mark::VARIED)
    }

    /// Blocked and flaky rows tell nothing about the code.
    pub fn counts(&self) -> bool {
        !matches!(self.end, End::Blocked(_) | End::Flaky)
    }
}
