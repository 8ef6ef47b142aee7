//! The JSON Schema of `report.json`.

use super::model::{FORMAT, Report};
use schemars::generate::SchemaSettings;
use schemars::transform::RecursiveTransform;
use schemars::{JsonSchema, Schema};
use std::collections::BTreeMap;

/// The text of `docs/report.schema.json`.
pub fn schema() -> String {
    // Strict validators refuse formats such as `uint`, which no standard defines.
    let without_formats = RecursiveTransform(|schema: &mut Schema| drop(schema.remove("format")));
    let settings = SchemaSettings::draft2020_12().for_serialize().with_transform(without_formats);
    let mut schema = settings.into_generator().into_root_schema_for::<Report>().to_value();
    schema["title"] = "proze report.json".into();
    schema["properties"]["format"]["const"] = FORMAT.into();
    // Another crate of the build may make serde_json keep the order of insertion.
    schema.sort_all_objects();
    format!("{schema:#}\n")
}

/// What the capture files of the whole build held.
#[derive(JsonSchema)]
#[schemars(rename_all = "camelCase")]
#[expect(dead_code, reason = "it only describes `capture::Counts`")]
pub struct CaptureCounts {
    files: u64,
    /// Lines that hold a row, or the agent's note of a row that it withheld.
    lines: u64,
    /// Distinct rows kept. One row can count as both a test row and a field row.
    rows: u64,
    test_rows: u64,
    field_rows: u64,
    skipped_files: u64,
    skipped_rows: u64,
    /// Lines whose target no selected test calls.
    other_targets: u64,
    /// Lines dropped, by privacy rule.
    dropped: BTreeMap<String, u64>,
    /// Lines given a stand-in, by privacy rule.
    replaced: BTreeMap<String, u64>,
    /// Rows left out for their size or number. The agent's share is an estimate.
    dropped_at_caps: u64,
}
