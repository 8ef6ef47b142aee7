//! Deliver: turns properties into ready tests, and writes the PUTs and reproducers beside them.

mod checks;
mod coverage;
mod fingerprint;
mod proposals;
mod puts;
mod repeats;
mod reproducers;
mod rows;
mod variations;
mod verify;
mod worth;

pub use puts::write_puts;
pub use reproducers::write_findings;

use crate::cache::{Cache, Key};
use crate::error::Result;
use crate::files;
use crate::plan::{BuiltProbes, RowOrigin};
use crate::report::{ReadyFile, ReadyTest, Skip};
use crate::request::Module;
use crate::select::{Selection, Test};
use crate::settings::Settings;
use crate::trials::TriedTest;
use crate::worker::{Branches, Compiler, Jvm};
use proposals::Proposal;
use std::collections::{BTreeMap, HashMap};
use std::path::Path;
use std::sync::Mutex;

pub const READY: &str = "ready";
pub const PUTS: &str = "puts";
pub const FINDINGS: &str = "findings";

/// What the delivery of one module needs.
pub struct Depot<'a> {
    pub module: &'a Module,
    pub settings: &'a Settings,
    pub selection: &'a Selection,
    pub root_dir: &'a Path,
    pub work_dir: &'a Path,
    pub cache: &'a Cache<'a>,
    pub test_keys: &'a HashMap<&'a str, Key>,
    pub jvm: &'a Jvm,
    pub compiler: &'a Mutex<Compiler>,
    pub probes_dir: &'a Path,
    pub built_probes: &'a (dyn Fn() -> Result<&'a BuiltProbes> + Sync),
    /// What the whole suite reaches, if proze ran it.
    pub suite_branches: Option<&'a Branches>,
}

impl Depot<'_> {
    fn key_of(&self, test: &Test) -> Key {
        self.test_keys[test.id.as_str()]
    }

    fn encoding(&self) -> Option<&str> {
        self.module.compiler.encoding.as_deref()
    }
}

#[derive(Default)]
pub struct Delivery {
    pub files: Vec<ReadyFile>,
    /// The text of each ready test, by `file#method`.
    pub sources: BTreeMap<String, String>,
    pub skipped: Vec<Skip>,
}

pub fn write_ready(depot: &Depot, tried: &[TriedTest]) -> Result<Delivery> {
    let mut delivery = Delivery::default();
    let mut proposals = proposals::distinct(depot, tried, &mut delivery.skipped);
    if depot.settings.coverage {
        coverage::measure(depot, &mut proposals)?;
    }
    repeats::drop_repeats(&mut proposals);
    proposals.iter_mut().for_each(|proposal| rows::choose(proposal, depot.suite_branches));
    variations::keep_best(&mut proposals, depot.suite_branches, &mut delivery.skipped);
    let verified = verify::verify(depot, proposals, &mut delivery.skipped)?;

    let all: Vec<&Proposal> = verified.iter().flat_map(|ready| &ready.proposals).collect();
    let mut ranks = worth::ranks(&all, depot.suite_branches).into_iter();
    for ready in &verified {
        let file = format!("{READY}/{}", ready.generated.path);
        files::write(&depot.module.output_dir.join(&file), &ready.generated.bytes)?;
        let ranked = ready.proposals.iter().zip(&ready.names).zip(&mut ranks);
        let tests: Vec<ReadyTest> =
            ranked.map(|((proposal, name), rank)| describe(proposal, name, rank, depot)).collect();
        delivery.sources.extend(
            ready
                .names
                .iter()
                .zip(ready.generated.excerpts(&ready.names))
                .map(|(name, text)| (format!("{file}#{name}"), text)),
        );
        delivery.files.push(ReadyFile {
            file,
            methods: tests.len(),
            rows: tests.iter().map(|test| test.rows).sum(),
            tests,
        });
    }
    delivery.files.sort_by(|a, b| a.file.cmp(&b.file));
    Ok(delivery)
}

fn describe(proposal: &Proposal, method: &str, rank: usize, depot: &Depot) -> ReadyTest {
    let worth = worth::Worth::of(proposal, depot.suite_branches);
    ReadyTest {
        method: method.to_owned(),
        rank,
        reason: worth.reason(proposal),
        kind: proposal.property.kind,
        test: proposal.tried.test.id.clone(),
        target: proposal.candidate().site.target.id.clone(),
        site: proposal.candidate().site.number,
        assertions: proposal.property.assertions.iter().map(|assertion| assertion + 1).collect(),
        rows: proposal.rows.len(),
        field_rows: proposal.count_of(RowOrigin::Field),
        derived_rows: proposal.count_of(RowOrigin::Derived),
        new_branches: worth.new_branches,
        branches_beyond_original: worth.beyond_original,
    }
}
