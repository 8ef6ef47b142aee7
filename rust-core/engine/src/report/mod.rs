//! Report: what a run found, for programs and for people.

mod alerts;
mod budget;
mod code_quality;
mod console;
mod details;
mod gain;
mod html;
mod inside;
mod json;
mod listing;
mod markdown;
mod page_data;
mod sarif;
mod schema;

pub use alerts::{Alert, alerts_of, write_alerts};
pub use console::{dependency_advice, missed_faults, summary, warnings};
pub(crate) use details::{Details, TestLine};
pub use gain::{Missed, note_mutation};
pub use inside::{read_insertions, write_insertions};
pub use json::*;
pub use listing::{
    findings, note_written_puts, ready_files, ready_sources, target_rows, test_counts, unrun_assertions,
};
pub use schema::schema;

use crate::files;
use crate::model::error::{At, Error, Result};
use crate::model::request::{Module, Request};
use markdown::Section;
use std::path::Path;

pub const FILE: &str = "report.json";
pub const PAGE: &str = "report.html";
/// Folders beside the report, which names the files in them.
pub const READY: &str = "ready";
pub const PUTS: &str = "puts";
pub const FINDINGS: &str = "findings";
pub const INSIDE: &str = "inside.json";
/// In the root's output folder.
pub const PATCH: &str = "ready.patch";
const SUMMARY: &str = "summary.md";
const SARIF: &str = "report.sarif";
const CODE_QUALITY: &str = "code-quality.json";

/// The results in each module's output folder, and in the root's.
pub const OF_A_MODULE: [&str; 7] = [FILE, PAGE, SUMMARY, READY, PUTS, FINDINGS, INSIDE];
pub const OF_THE_BUILD: [&str; 4] = [SUMMARY, PATCH, SARIF, CODE_QUALITY];

pub(crate) fn write(output_dir: &Path, report: &Report, details: &Details) -> Result<()> {
    write_json(output_dir, report)?;
    let page = html::page(output_dir, report, details).map_err(|error| Error::Internal(error.to_string()))?;
    files::write(&output_dir.join(PAGE), page.as_bytes())?;
    let summary = markdown::summary(&[Section { report, page: PAGE.to_owned() }], &[]);
    files::write(&output_dir.join(SUMMARY), summary.as_bytes())
}

/// One summary over all modules. Call it after [`write`]: it replaces that of a root that is a module too.
pub fn write_summary(request: &Request, reports: &[(&Module, Report)], notes: &[String]) -> Result<()> {
    let page = |module: &Module| {
        let is_alone = reports.len() == 1 && module.output_dir == request.output_dir;
        let path = if is_alone { PAGE.into() } else { module.output_dir.join(PAGE) };
        path.strip_prefix(&request.root_dir).unwrap_or(&path).to_string_lossy().replace('\\', "/")
    };
    let parts: Vec<Section> =
        reports.iter().map(|(module, report)| Section { report, page: page(module) }).collect();
    files::write(&request.output_dir.join(SUMMARY), markdown::summary(&parts, notes).as_bytes())
}

pub fn write_json(output_dir: &Path, report: &Report) -> Result<()> {
    let json = serde_json::to_vec_pretty(report).map_err(|error| Error::Internal(error.to_string()))?;
    files::write(&output_dir.join(FILE), &json)
}

pub fn read(output_dir: &Path) -> Result<Report> {
    let path = output_dir.join(FILE);
    files::read_versioned(&path, &std::fs::read(&path).at(&path)?, FORMAT)
}
