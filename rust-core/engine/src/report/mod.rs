//! Report: what a run found, for programs and for people.

mod console;
mod details;
mod model;

pub use console::summary;
pub use details::{Details, TestDetails};
pub use model::*;

use crate::error::{At, Error, Result};
use crate::files;
use std::path::Path;

pub const FILE: &str = "report.json";

pub fn write(output_dir: &Path, report: &Report, _details: &Details) -> Result<()> {
    write_json(output_dir, report)
}

pub fn write_json(output_dir: &Path, report: &Report) -> Result<()> {
    let json = serde_json::to_vec_pretty(report).map_err(|error| Error::Internal(error.to_string()))?;
    files::write(&output_dir.join(FILE), &json)
}

pub fn read(output_dir: &Path) -> Result<Report> {
    let path = output_dir.join(FILE);
    files::read_versioned(&path, &std::fs::read(&path).at(&path)?, FORMAT)
}
