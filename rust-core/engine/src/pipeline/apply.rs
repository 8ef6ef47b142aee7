//! Copies ready tests into the source tree. It replaces only what it wrote itself and nobody changed since.

use crate::files;
use crate::java::syntax::SourceFile;
use crate::model::error::{At, Error, Result};
use crate::model::event::Listener;
use crate::model::key::key_of;
use crate::model::names::owner_of;
use crate::model::patterns::Patterns;
use crate::model::request::{Module, Request};
use crate::model::settings::Settings;
use crate::report::{self, READY, ReadyFile, ReadyTest, Report};
use crate::stages::emit::without_methods;
use serde::{Deserialize, Serialize};
use std::collections::{BTreeMap, BTreeSet};
use std::fs;

const FORMAT: u32 = 1;
const LEDGER: &str = "applied.json";
const BEST_SHOWN: usize = 20;

/// What earlier runs copied. Without it, as after a clean, every existing file counts as edited.
#[derive(Default, Deserialize, Serialize)]
struct Ledger {
    format: u32,
    files: BTreeMap<String, Applied>,
}

#[derive(Deserialize, Serialize)]
struct Applied {
    digest: String,
    methods: BTreeSet<String>,
}

pub fn apply(request: &Request, settings: &Settings, listener: &dyn Listener) -> Result<()> {
    let has_report =
        |module: &&Module| module.skip_reason.is_none() && module.output_dir.join(report::FILE).exists();
    let reports: Vec<(&Module, Report)> = request
        .modules
        .iter()
        .filter(has_report)
        .map(|module| Ok((module, report::read(&module.output_dir)?)))
        .collect::<Result<_>>()?;
    if reports.is_empty() {
        return Err(Error::Input(format!(
            "there is nothing to apply: {} has no {}. Run generate first",
            request.output_dir.display(),
            report::FILE
        )));
    }
    let accepts = |patterns: &Patterns, id: &str| {
        id.split_once('#').is_some_and(|(class, method)| {
            patterns.accepts(&class.replace('.', "/"), method.split('(').next().unwrap_or(method))
        })
    };
    let mut chosen: Vec<(usize, &ReadyFile, &ReadyTest)> = Vec::new();
    for (position, (_, report)) in reports.iter().enumerate() {
        chosen.extend(
            report.ready.iter().flat_map(|file| file.tests.iter().map(move |test| (position, file, test))),
        );
    }
    chosen.retain(|(_, _, test)| {
        accepts(&settings.tests, &test.test) && accepts(&settings.targets, &test.target)
    });
    chosen.sort_by_key(|(position, _, test)| (test.rank, *position));
    chosen.truncate(settings.top);
    if chosen.is_empty() {
        listener.info(
            "No ready test to apply. Check the report, and the settings 'tests' and 'targets'".to_owned(),
        );
    }
    chosen
        .iter()
        .take(BEST_SHOWN)
        .for_each(|(_, _, test)| listener.info(format!("{}. {}: {}", test.rank, test.method, test.reason)));

    let mut formatter = None;
    for (position, (module, report)) in reports.iter().enumerate() {
        let path = module.output_dir.join(LEDGER);
        let mut ledger = fs::read(&path)
            .map_or_else(|_| Ok(Ledger::default()), |bytes| files::read_versioned(&path, &bytes, FORMAT))?;
        for file in &report.ready {
            let is_here = |(owner, holder, _): &&(usize, &ReadyFile, &ReadyTest)| {
                *owner == position && holder.file == file.file
            };
            let methods: BTreeSet<String> =
                chosen.iter().filter(is_here).map(|(_, _, test)| test.method.clone()).collect();
            if !methods.is_empty()
                && apply_file(module, file, methods, &mut ledger, settings.dry_run, listener)?
            {
                ledger.format = FORMAT;
                files::write(&path, &serde_json::to_vec_pretty(&ledger).expect("a ledger is plain data"))?;
                formatter = formatter.or_else(|| super::formatters::command(request, module));
            }
        }
    }
    let owners: BTreeSet<usize> = chosen.iter().map(|(position, ..)| *position).collect();
    for (module, report) in owners.into_iter().map(|position| &reports[position]) {
        report::dependency_advice(report).into_iter().for_each(|line| listener.warn(line));
        if let Some(suite) = module.test.suite_files.first() {
            listener.warn(format!(
                "The build runs only what {} lists. Add the new classes to it",
                suite.display()
            ));
        }
    }
    if let Some(command) = formatter {
        listener.warn(format!("This build has a formatter, which may refuse the new files. Next: {command}"));
    }
    Ok(())
}

/// Line breaks are left out, since version control may change them.
fn digest(bytes: &[u8]) -> String {
    key_of(&bytes.iter().filter(|byte| **byte != b'\r').collect::<Vec<_>>()).to_string()
}

/// Says whether the ledger changed.
fn apply_file(
    module: &Module,
    file: &ReadyFile,
    mut methods: BTreeSet<String>,
    ledger: &mut Ledger,
    is_dry: bool,
    listener: &dyn Listener,
) -> Result<bool> {
    let name = file
        .file
        .strip_prefix(READY)
        .map(|name| name.trim_start_matches('/'))
        .filter(|name| name.split('/').all(|part| part != ".."));
    let (Some(name), Some(root)) = (name, module.test_sources.first()) else {
        return Err(Error::Input(format!(
            "cannot place {} in the test sources of {}. Run generate again",
            file.file, module.name
        )));
    };
    let (from, to) = (module.output_dir.join(&file.file), root.join(name));
    let shown = to.strip_prefix(&module.base_dir).unwrap_or(&to).display();
    let existing = to.exists().then(|| fs::read(&to).at(&to)).transpose()?.map(|bytes| digest(&bytes));
    let earlier = ledger.files.get(name).filter(|applied| Some(&applied.digest) == existing.as_ref());
    methods.extend(earlier.into_iter().flat_map(|applied| applied.methods.iter().cloned()));

    let mut bytes = fs::read(&from).at(&from)?;
    let names: Vec<String> = file.tests.iter().map(|test| test.method.clone()).collect();
    methods.retain(|method| names.contains(method));
    if methods.len() < names.len() {
        let source = SourceFile::new(name.to_owned(), &bytes, module.compiler.encoding.as_deref());
        let is_unwanted = |method: &str| {
            owner_of(method, &names).is_some_and(|(owner, _)| !methods.contains(&names[owner]))
        };
        bytes = source.encode(&without_methods(source.source.text.clone(), &is_unwanted));
    }
    match (existing, earlier) {
        (Some(existing), _) if existing == digest(&bytes) => listener.info(format!("Unchanged: {shown}")),
        (Some(_), None) => {
            listener.warn(format!("Left alone: {shown} is not as proze last wrote it. To take the new one, rename or delete that file"));
            return Ok(false);
        }
        _ if is_dry => listener.info(format!("Would write {shown} ({} test(s))", methods.len())),
        _ => {
            files::write(&to, &bytes)?;
            listener.info(format!("Wrote {shown} ({} test(s))", methods.len()));
        }
    }
    ledger.files.insert(name.to_owned(), Applied { digest: digest(&bytes), methods });
    Ok(!is_dry)
}
