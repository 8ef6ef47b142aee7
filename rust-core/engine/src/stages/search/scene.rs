//! One way to run a test in the search, and what a trial of it shows.

use super::subjects::Subject;
use super::usage::Usage;
use crate::jvm::service::{TrialService, Viewing};
use crate::model::error::Result;
use crate::model::ids::{AssertionId, SiteId, Step};
use crate::model::outcome::{End, Mark, Outcome};
use crate::model::points::Lines;
use crate::model::rows::{PlannedRow, RowOrigin};
use crate::model::sight::{Look, Seen};
use crate::model::test::{Binding, Site};
use crate::model::trial::{Trial, TrialSetup};
use crate::model::value::{Row, Value};
use std::collections::BTreeSet;
use std::sync::Arc;

#[derive(Clone)]
pub struct Scene<'s, 't> {
    pub subject: &'s Subject<'t>,
    /// Whose arguments vary. Without one, the test runs as it is.
    pub site: Option<SiteId>,
    pub links: Vec<Binding>,
    pub left_out: BTreeSet<Step>,
    pub looks: Vec<Look>,
    /// The author's assertions that may judge new rows as they are.
    pub assertions: Vec<AssertionId>,
    /// A row that one of these rejects may show a bug.
    pub laws: Vec<AssertionId>,
    /// Its original's, and those of a few captured rows.
    pub opening: Vec<Arc<Shot>>,
    pub usage: Arc<Usage>,
    /// Whether the test's own table gives it an object that no literal spells. A copy can seldom do without that.
    pub needs_own_table: bool,
}

/// One trial on the real code.
pub struct Shot {
    pub row: Arc<PlannedRow>,
    pub outcome: Outcome,
    pub lines: Lines,
    /// Of its row, by the scene's usage.
    pub strangeness: usize,
}

/// What a test could check of a trial.
#[derive(Clone, Copy, Debug, Eq, Hash, Ord, PartialEq, PartialOrd)]
pub enum Check {
    Assertion(AssertionId),
    /// A position in the scene's looks.
    Look(usize),
    Throws,
    /// The exception's message too.
    Message,
}

impl<'s, 't> Scene<'s, 't> {
    pub fn unchanged(subject: &'s Subject<'t>, looks: Vec<Look>) -> Scene<'s, 't> {
        let (links, left_out, assertions, laws, opening, usage) = Default::default();
        Scene {
            subject,
            site: None,
            links,
            left_out,
            looks,
            assertions,
            laws,
            opening,
            usage,
            needs_own_table: false,
        }
    }

    pub fn site(&self) -> Option<&'t Site> {
        self.site.map(|site| &self.subject.test.sites[site])
    }

    pub fn setup(&self) -> TrialSetup {
        let parameters = self.site().into_iter().flat_map(|site| &site.target.parameters);
        TrialSetup {
            columns: parameters.map(|parameter| parameter.kind.clone()).collect(),
            bindings: self
                .site()
                .iter()
                .flat_map(|site| &site.bindings)
                .chain(&self.links)
                .copied()
                .collect(),
            left_out: self.left_out.clone(),
            looks: Some(self.looks.clone()),
            is_brief: true,
            ..TrialSetup::default()
        }
    }

    pub fn viewing<'r>(&self, rows: impl IntoIterator<Item = &'r Row>) -> Viewing<'s> {
        self.viewing_with(self.setup(), rows)
    }

    pub fn viewing_with<'r>(
        &self,
        setup: TrialSetup,
        rows: impl IntoIterator<Item = &'r Row>,
    ) -> Viewing<'s> {
        let setup = Arc::new(setup);
        let trials = rows.into_iter().map(|row| Trial { row: row.clone(), setup: setup.clone() });
        Viewing { test: self.subject.test, baseline: &self.subject.baseline, trials: trials.collect() }
    }

    pub fn checks(&self) -> impl Iterator<Item = Check> {
        let refusals = [Check::Throws, Check::Message].into_iter().filter(|_| self.site.is_some());
        let assertions = self.assertions.iter().copied().map(Check::Assertion);
        assertions.chain((0..self.looks.len()).map(Check::Look)).chain(refusals)
    }

    pub fn breaks_a_law(&self, outcome: &Outcome) -> bool {
        self.laws.iter().any(|law| outcome.mark(*law) == Mark::Rejected)
    }
}

impl Shot {
    pub fn values(&self) -> &Row {
        &self.row.row
    }
}

pub fn planned(row: Row, origin: RowOrigin) -> Arc<PlannedRow> {
    Arc::new(PlannedRow { row, origin, place: None })
}

pub fn seen(outcome: &Outcome, look: usize) -> &Seen {
    outcome.sighting.as_ref().and_then(|it| it.seen.get(look)).unwrap_or(&Seen::Missed)
}

pub fn message(outcome: &Outcome) -> &Seen {
    outcome.sighting.as_ref().map_or(&Seen::Missed, |it| &it.message)
}

impl Check {
    /// Whether a test with this check, written from `real`, would pass where `other` happens.
    pub fn agrees(self, real: &Outcome, other: &Outcome) -> bool {
        match self {
            Check::Assertion(assertion) => {
                other.end == End::Normal && other.mark(assertion).held() && other.thrown.is_none()
            }
            // Of a large array, a test says only that it is there.
            Check::Look(look) => match (seen(real, look), seen(other, look)) {
                (Seen::Object, Seen::Value(value)) => *value != Value::Null,
                (real, other) => real == other,
            },
            Check::Throws => real.thrown == other.thrown,
            Check::Message => real.thrown == other.thrown && message(real) == message(other),
        }
    }

    /// A time-out, an exit or a blocked row is no catch.
    pub fn catches(self, real: &Outcome, mutated: &Outcome) -> bool {
        let is_unsure = matches!(self, Check::Look(look) if *seen(mutated, look) == Seen::Unsteady);
        mutated.ran_its_course() && !is_unsure && !self.agrees(real, mutated)
    }
}

/// Runs each scene on its rows, on the real code. A trial that was stopped gives no shot.
pub fn shoot(
    service: &TrialService,
    wanted: Vec<(&Scene, Vec<Arc<PlannedRow>>)>,
) -> Result<Vec<Vec<Arc<Shot>>>> {
    let viewings = wanted.iter().map(|(scene, rows)| scene.viewing(rows.iter().map(|it| &it.row)));
    let results = service.view(viewings.collect())?;
    let shots = wanted.into_iter().zip(results).map(|((scene, rows), results)| {
        let ended = rows.into_iter().zip(results).filter(|(_, (outcome, _))| outcome.ran_its_course());
        let shots = ended.map(|(row, (outcome, lines))| Shot {
            strangeness: scene.usage.strangeness(&row.row),
            row,
            outcome,
            lines,
        });
        shots.map(Arc::new).collect()
    });
    Ok(shots.collect())
}
