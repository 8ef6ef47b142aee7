//! Rows that may show a bug.

use super::candidate::Variant;
use super::ids::{AssertionId, RowId, TestId};
use super::outcome::Outcome;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};
use std::collections::BTreeSet;

/// A row that is worth running again for its failure.
#[derive(Clone, Copy)]
pub struct Suspect<'a> {
    pub variant: &'a Variant<'a>,
    pub row: RowId,
    /// The assertion that rejected it, if it did not crash.
    pub assertion: Option<AssertionId>,
}

pub struct ExplainedSuspect<'a> {
    pub suspect: Suspect<'a>,
    /// Of the second run, which kept messages and stack traces.
    pub outcome: Outcome,
}

#[derive(Clone, Copy, Debug, Deserialize, Eq, JsonSchema, Ord, PartialEq, PartialOrd, Serialize)]
#[serde(rename_all = "kebab-case")]
pub enum FindingKind {
    Crash,
    Hang,
    Exit,
    BrokenProperty,
}

/// One likely bug.
pub struct Cause<'a> {
    pub kind: FindingKind,
    pub failure: String,
    /// Of the shortest test that shows it.
    pub variant: &'a Variant<'a>,
    pub assertion: Option<AssertionId>,
    pub rows: Vec<RowId>,
    pub also_in: BTreeSet<&'a TestId>,
}
