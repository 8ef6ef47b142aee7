//! The JSON Schema of `report.json`.

use super::json::{FORMAT, Report};
use schemars::Schema;
use schemars::generate::SchemaSettings;
use schemars::transform::RecursiveTransform;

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
