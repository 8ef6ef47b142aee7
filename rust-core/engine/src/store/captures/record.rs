//! One record of a capture, from its JSON.

use crate::model::reason::CaptureFault;
use crate::model::rows::Origin;
use regex::Regex;
use serde::Deserialize;
use serde_json::value::RawValue;
use std::borrow::Cow;
use std::sync::LazyLock;

/// Tells a record from other JSON even where it is damaged. Inside a string its quotes would be escaped.
pub static RECORD_START: LazyLock<Regex> =
    LazyLock::new(|| Regex::new(r#"\{\s*(?:"target"|"rows?"|"proze":"capture")"#).expect("a valid pattern"));

/// A line's number, and a record as it would stand on a line of a capture.
pub type NumberedRecord = (u64, Result<String, CaptureFault>);

/// Any line of a capture file: a header, a row, or a note of what the agent left out.
#[derive(Deserialize)]
pub struct CaptureRecord<'a> {
    #[serde(borrow, default)]
    pub target: Cow<'a, str>,
    #[serde(borrow)]
    pub row: Option<&'a RawValue>,
    pub origin: Option<Origin>,
    #[serde(borrow, default)]
    pub at: Cow<'a, str>,
    /// The rules by which the agent put in stand-ins.
    #[serde(default)]
    pub replaced: Vec<String>,
    /// The rules and reasons by which it left out an object, or a field of one.
    #[serde(default, rename = "leftOut")]
    pub left_out: Vec<String>,
    /// The rule by which the agent withheld the row.
    pub dropped: Option<String>,
    /// About how many rows the agent passed over for this one.
    #[serde(default)]
    pub capped: u64,
    /// Why the agent stopped early.
    pub stopped: Option<String>,
    proze: Option<String>,
    pub format: Option<u64>,
}

impl CaptureRecord<'_> {
    pub fn parse(json: &str) -> Option<CaptureRecord<'_>> {
        serde_json::from_str(json).ok().filter(|it: &CaptureRecord| json.starts_with('{') && it.is_known())
    }

    fn is_known(&self) -> bool {
        let has_content = self.row.is_some() || self.dropped.is_some();
        (has_content && !self.target.is_empty())
            || self.stopped.is_some()
            || self.proze.as_deref() == Some("capture")
    }
}

pub fn starts_like_a_record(text: &str) -> bool {
    RECORD_START.find(text).is_some_and(|found| found.start() == 0)
}
