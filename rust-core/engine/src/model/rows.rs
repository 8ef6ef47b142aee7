//! Rows with where they came from: as captured, and as planned for trials.

use super::callee::Callee;
use super::reason::Skip;
use super::target::Target;
use super::value::Row;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};
use std::collections::{BTreeMap, HashMap};
use std::sync::Arc;

/// In characters. A longer row must earn its place in a test.
pub const COMFORTABLE_LENGTH: usize = 60;

/// Where the agent ran.
#[derive(Clone, Copy, Debug, Deserialize, Eq, Hash, PartialEq, Serialize)]
#[serde(rename_all = "camelCase")]
pub enum Origin {
    Test,
    Field,
}

#[derive(Clone, Debug, PartialEq)]
pub struct CapturedRow {
    pub row: Row,
    pub in_test: bool,
    pub in_field: bool,
    /// A few of the tests or calling frames that passed it, sorted.
    pub places: Vec<String>,
}

/// The screened rows of all capture files.
#[derive(Debug, Default)]
pub struct Union {
    pub by_target: HashMap<String, Vec<CapturedRow>>,
    /// The field rows of targets that take objects, with those at their ends. Null stands for one that is not known.
    pub with_objects: HashMap<String, Vec<CapturedRow>>,
    pub skipped: Vec<Skip>,
    pub counts: CaptureCounts,
}

impl Union {
    /// Sorted by value.
    pub fn rows(&self, target_id: &str) -> &[CapturedRow] {
        self.by_target.get(target_id).map_or(&[], Vec::as_slice)
    }
}

/// For each parameter its value as JSON, where that is known.
pub type FieldCall = Vec<Option<String>>;

/// What production passed to each method.
#[derive(Default)]
pub struct FieldCalls(pub Vec<(Target, Vec<FieldCall>)>);

impl FieldCalls {
    pub fn of(&self, callee: &Callee) -> &[FieldCall] {
        let is_it = |it: &Target| {
            (&it.name, &it.descriptor) == (&callee.name, &callee.descriptor)
                && (it.owner == callee.owner || it.implementations.contains(&callee.owner))
        };
        self.0.iter().find(|it| is_it(&it.0)).map_or(&[], |it| &it.1)
    }
}

/// What the capture files of the whole build held.
#[derive(Clone, Debug, Default, Deserialize, PartialEq, Serialize, JsonSchema)]
#[serde(default, rename_all = "camelCase")]
#[schemars(rename = "Counts")]
pub struct CaptureCounts {
    pub files: u64,
    /// Lines that hold a row, or the agent's note of a row that it withheld.
    pub lines: u64,
    /// Distinct rows kept. One row can count as both a test row and a field row.
    pub rows: u64,
    pub test_rows: u64,
    pub field_rows: u64,
    pub skipped_files: u64,
    pub skipped_rows: u64,
    /// Lines whose target is not among those asked for, as in a capture of an older build.
    pub other_targets: u64,
    /// Lines by privacy rule, whether the agent or the engine applied it.
    pub dropped: BTreeMap<String, u64>,
    pub replaced: BTreeMap<String, u64>,
    /// Lines by the reason for which the agent could not read a value: `foreign`, `changing` or `depth`.
    pub passed_over: BTreeMap<String, u64>,
    /// Rows left out for their size or number. The agent's share is an estimate.
    pub dropped_at_caps: u64,
    /// For each file of rows that is not Unicode, the encoding that it was read in.
    pub assumed_encodings: BTreeMap<String, String>,
}

pub fn encoding_note((file, encoding): (&String, &String)) -> String {
    format!("{file} is not UTF-8, and was read as {encoding}. If that is wrong, save it as UTF-8")
}

/// Why a candidate is tried on a row, from the likeliest to matter.
#[derive(Clone, Copy, Debug, Deserialize, Eq, Ord, PartialEq, PartialOrd, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum RowOrigin {
    Original,
    Field,
    Test,
    Derived,
}

#[derive(Debug)]
pub struct PlannedRow {
    pub row: Row,
    pub origin: RowOrigin,
    /// The test or calling frames that it was captured in.
    pub place: Option<Arc<str>>,
}
