//! What is asked of a trial, and what a test does when nothing is changed.

use super::effort::Effort;
use super::ids::{AssertionId, Part, SiteId, SlotId, TiVec};
use super::mutant::MutantId;
use super::observation::Observation;
use super::outcome::End;
use super::outcome::Outcome;
use super::points::Covered;
use super::question::View;
use super::reason::Reason;
use super::script::Script;
use super::test::Binding;
use super::types::Type;
use super::value::{Row, Value};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};
use std::collections::BTreeSet;
use std::sync::Arc;

#[derive(Clone, Debug, Default)]
pub struct Trial {
    /// Empty for a trial of the original arguments.
    pub row: Row,
    pub setup: Arc<TrialSetup>,
}

/// What the trials of one variant share.
#[derive(Clone, Debug, Default, Hash)]
pub struct TrialSetup {
    pub columns: Vec<Type>,
    pub bindings: Vec<Binding>,
    pub left_out: BTreeSet<Part>,
    /// Whether to fill [`Outcome::explanation`], which costs a stack trace.
    pub explain: bool,
    /// Whether its rows are made up. Many of those hang, and a slow one is of no use, so they are stopped early.
    pub is_brief: bool,
    /// With these, even none, an outcome tells what it observed.
    pub observations: Option<Vec<Observation>>,
    /// Whether to fill [`Outcome::comparisons`].
    pub notes_operands: bool,
    /// What runs in the place of a host, with the row for its literals, and what is then observed.
    pub script: Option<(Arc<Script>, Vec<View>)>,
}

impl TrialSetup {
    /// Whether an outcome holds values of the run, which may be secrets.
    pub fn reveals_values(&self) -> bool {
        self.observations.is_some() || self.notes_operands || self.script.is_some()
    }

    pub fn leaves_out(&self, assertion: AssertionId) -> bool {
        self.left_out.contains(&Part::Assertion(assertion))
    }
}

/// The code that trials run on.
#[derive(Clone, Copy, Debug, Eq, Hash, Ord, PartialEq, PartialOrd)]
pub enum On<'a> {
    Real,
    /// The same, with the operands of its comparisons.
    Traced,
    /// The real code once more. The number keeps an earlier outcome from answering for it.
    Again(u64),
    /// The real code, in a JVM that has little in common with this machine.
    Elsewhere {
        situation: usize,
        /// Whether its static fields must not hold what was read in another.
        is_anew: bool,
    },
    Mutant(&'a MutantId),
}

/// What one trial gave. Only one on [`On::Real`] or [`On::Traced`] is measured.
pub type Run = (Outcome, Covered);

/// Rows to try with one setup.
pub struct TrialGroup<'a> {
    pub setup: Arc<TrialSetup>,
    pub rows: Vec<&'a Row>,
}

#[derive(Clone, Copy, Debug, Default, Deserialize, JsonSchema, Serialize)]
pub struct TrialCounts {
    pub run: usize,
    pub cached: usize,
    pub blocked: usize,
}

/// For each slot, the values that passed through in one run, in order and up to a cap.
/// `None` stands for a value that cannot be captured, such as a `StringBuilder`.
pub type SlotValues = TiVec<SlotId, Vec<Option<Value>>>;

/// A test run twice with nothing substituted.
#[derive(Clone, Debug, Deserialize, Serialize)]
pub struct Baseline {
    /// The first run's, unless only the second failed.
    pub outcome: Outcome,
    /// Never stored, since they may be secret.
    #[serde(skip)]
    pub values: [SlotValues; 2],
    /// The faster run, with its set-up and teardown. Only to tell when it hangs, and to share out work.
    pub micros: u64,
    pub effort: Effort,
    pub effects: Effects,
    /// Whether the test needs more than the modest heap that workers start with.
    pub large_heap: bool,
}

impl Baseline {
    /// A host does nothing, and so allows its scripts no effect. They get the room of a test of this much work.
    pub fn of_host() -> Baseline {
        const STEPS_OF_A_SCRIPT: u64 = 20_000;
        let (values, micros, effects, large_heap) = Default::default();
        let effort = Effort { steps: STEPS_OF_A_SCRIPT, ..Effort::default() };
        Baseline { outcome: Outcome::bare(End::Normal, 0), values, micros, effort, effects, large_heap }
    }

    /// Takes that of a host with a client, whose first requests load classes and templates.
    pub fn with_room_for_requests(self) -> Baseline {
        const MICROS: u64 = 1_000_000;
        const BYTES: u64 = 32 << 20;
        let effort = Effort { allocated: BYTES, waits: 0, ..self.effort.plus(Baseline::of_host().effort) };
        Baseline { micros: self.micros + MICROS, effort, ..self }
    }
}

/// What the unchanged test passes at a site.
#[derive(Clone, Debug, Deserialize, Serialize)]
pub struct Originals {
    /// How many distinct rows.
    pub count: usize,
    /// Without those that must stay off the disk.
    pub rows: Vec<Row>,
    /// False for a random id or a temporary path.
    pub repeat: bool,
    /// The site's links that held its arguments' values and type.
    pub links: Vec<Binding>,
}

/// For each site its originals, or why it has none.
pub type OriginalsBySite = TiVec<SiteId, Result<Originals, Reason>>;

/// What an unchanged test did outside its scratch space.
#[derive(Clone, Debug, Default, Deserialize, PartialEq, Serialize)]
#[serde(deny_unknown_fields)]
pub struct Effects {
    /// Real paths. A trailing `/` marks a folder that the test made, and `*` the random part of a name.
    pub written: BTreeSet<String>,
    /// `host:port`, bound or connected to.
    pub endpoints: BTreeSet<String>,
    pub commands: BTreeSet<String>,
}

impl Effects {
    pub fn is_empty(&self) -> bool {
        *self == Effects::default()
    }

    pub fn include(&mut self, other: &Effects) {
        self.written.extend(other.written.iter().cloned());
        self.endpoints.extend(other.endpoints.iter().cloned());
        self.commands.extend(other.commands.iter().cloned());
    }

    /// Whether both touch one file, folder or port.
    pub fn overlap(&self, other: &Effects) -> bool {
        let nests = |a: &String| other.written.iter().any(|b| a.starts_with(b) || b.starts_with(a));
        !self.endpoints.is_disjoint(&other.endpoints) || self.written.iter().any(nests)
    }
}
