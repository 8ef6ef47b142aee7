//! Compiles a module's probes. A test whose probe will not compile is left as it was, and the rest go on.

use super::probe::add_probe;
use crate::error::Result;
use crate::select::{Selection, Test};
use crate::syntax::{Edits, NodeId};
use crate::worker::{Compilation, CompileError, Compiler};
use std::collections::BTreeMap;
use std::path::Path;

/// The casts in a probe need no more than this.
const LOWEST_LEVEL: u16 = 8;

#[derive(Default)]
pub struct BuiltProbes {
    /// Why a test has no probe, by its file and node.
    failures: BTreeMap<(String, NodeId), String>,
}

impl BuiltProbes {
    pub fn failure(&self, test: &Test) -> Option<&String> {
        self.failures.get(&(test.file.path.clone(), test.node))
    }
}

/// Other processors make classes of their own, which the build has already compiled. Lombok changes the source.
pub fn needs_processors(source: &str) -> bool {
    source.contains("lombok.")
}

pub fn build_probes(
    selection: &Selection,
    tests: &[&Test],
    compiler: &mut Compiler,
    classes_dir: &Path,
) -> Result<BuiltProbes> {
    let mut by_file: BTreeMap<&str, BTreeMap<NodeId, &Test>> = BTreeMap::new();
    for test in tests {
        by_file.entry(&test.file.path).or_default().insert(test.node, test);
    }
    let level = tests.iter().map(|test| test.declaring.level).max().unwrap_or(0).max(LOWEST_LEVEL);
    let mut built = BuiltProbes::default();
    while !by_file.is_empty() {
        let sources: Vec<(String, String)> = by_file
            .iter()
            .map(|(path, tests)| (path.to_string(), probe_source(selection, path, tests.values().copied())))
            .collect();
        let run_processors = sources.iter().any(|(_, text)| needs_processors(text));
        let errors = compiler.compile(&Compilation {
            sources,
            output_dir: classes_dir.to_owned(),
            level,
            run_processors,
        })?;
        if errors.is_empty() {
            break;
        }
        let is_in_known_file = |error: &CompileError| by_file.contains_key(error.file.as_str());
        let blamed: Vec<(&Test, &CompileError)> = match errors.iter().any(is_in_known_file) {
            true => errors
                .iter()
                .flat_map(|error| {
                    to_blame(by_file.get(error.file.as_str()), error)
                        .into_iter()
                        .map(move |test| (test, error))
                })
                .collect(),
            false => by_file.values().flat_map(BTreeMap::values).map(|test| (*test, &errors[0])).collect(),
        };
        for (test, error) in blamed {
            let reason = format!(
                "its probe will not compile: line {}: {}",
                error.line,
                error.message.lines().next().unwrap_or_default()
            );
            built.failures.entry((test.file.path.clone(), test.node)).or_insert(reason);
            by_file.entry(&test.file.path).or_default().remove(&test.node);
        }
        by_file.retain(|_, tests| !tests.is_empty());
    }
    Ok(built)
}

/// The test that holds the error's line, or else every test of the file.
fn to_blame<'a>(tests: Option<&BTreeMap<NodeId, &'a Test>>, error: &CompileError) -> Vec<&'a Test> {
    let tests = || tests.into_iter().flat_map(BTreeMap::values).copied();
    let holder =
        tests().find(|test| (test.syntax().line()..=test.syntax().last_line()).contains(&error.line));
    holder.map_or_else(|| tests().collect(), |test| vec![test])
}

fn probe_source<'a>(selection: &Selection, path: &str, tests: impl Iterator<Item = &'a Test>) -> String {
    let mut edits = Edits::new(&selection.files[path].source);
    tests.for_each(|test| add_probe(&mut edits, test, &selection.classes));
    edits.apply()
}
