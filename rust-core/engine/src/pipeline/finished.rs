//! Recognizes a run that would only repeat the last one, whose results are still in place. It goes by the content of
//! files alone, so it needs no class read and no JVM.

use super::next_door::other_source_sets;
use crate::model::error::Result;
use crate::model::event::{Event, Listener};
use crate::model::key::{Key, key_of};
use crate::model::request::{Module, Request};
use crate::model::settings::{Keep, Settings};
use crate::report::{self, Report, Seconds};
use crate::stages::capture::key_of_build_captures;
use crate::store::cache::{Cache, ModuleKeys, key_of_files};
use crate::store::git::GitDiff;
use serde::{Deserialize, Serialize};
use std::path::Path;
use std::time::Instant;

#[derive(Deserialize, Serialize)]
struct FinishedRun {
    results: Key,
    /// The positions in the request of the modules that have a report.
    reported: Vec<usize>,
    /// What it said of its modules and of the results for the whole build.
    remarks: Vec<Event>,
}

/// `keys` are of the modules that are not skipped.
pub fn run_key(
    request: &Request,
    settings: &Settings,
    (keys, settings_key): (&[ModuleKeys], Key),
    diff: Option<&GitDiff>,
) -> Key {
    let of_module = |module: &Module| {
        // Ready tests copy comments and layout, which class files do not hold.
        let roots = [&module.main_sources, &module.test_sources, &module.sibling_sources];
        let sources = roots.into_iter().flatten().cloned().chain(other_source_sets(module));
        let sources = Vec::from_iter(sources.map(|path| key_of_files(&path, |_| true)));
        let told = (&module.name, &module.skip_reason, &module.pit, &module.compiler.arguments);
        key_of(&(sources, told, key_of_build_captures(module)))
    };
    let modules = Vec::from_iter(request.modules.iter().map(of_module));
    let builds = Vec::from_iter(keys.iter().map(|it| it.build));
    let ignored = Vec::from_iter(settings.ignored.entries.iter().map(|it| (it.line, &it.text)));
    let choices = (settings.coverage, settings.keep == Keep::Best, settings.place, settings.search);
    let choices = (choices, settings.calls, ignored, settings_key);
    key_of(&("finished", modules, builds, diff.map(GitDiff::base), choices))
}

fn results(request: &Request) -> Key {
    let of = |folder: &Path, names: &[&str]| {
        Vec::from_iter(names.iter().map(|name| key_of_files(&folder.join(name), |_| true)))
    };
    let modules = request.modules.iter().map(|module| of(&module.output_dir, &report::OF_A_MODULE));
    key_of(&(Vec::from_iter(modules), of(&request.output_dir, &report::OF_THE_BUILD)))
}

pub fn remember(
    key: Key,
    request: &Request,
    reports: &[(&Module, Report)],
    remarks: Vec<Event>,
    cache: &Cache,
) -> Result<()> {
    let has_report =
        |at: &usize| reports.iter().any(|(module, _)| std::ptr::eq(*module, &request.modules[*at]));
    let reported = (0..request.modules.len()).filter(has_report).collect();
    cache.put(key, &FinishedRun { results: results(request), reported, remarks })
}

/// The reports, with this run's counts and times, if nothing has changed.
pub fn recall<'a>(
    key: Key,
    request: &'a Request,
    cache: &Cache,
    started: Instant,
    listener: &dyn Listener,
) -> Result<Option<Vec<(&'a Module, Report)>>> {
    let Some(last) = cache.get::<FinishedRun>(key).filter(|last| last.results == results(request)) else {
        return Ok(None);
    };
    last.remarks.iter().for_each(|event| listener.event(event.clone()));
    listener.info("Capture and try: nothing changed, so the last results stand".to_owned());
    let renew = |position: &usize| {
        let module = &request.modules[*position];
        let mut report = report::read(&module.output_dir)?;
        report.trials.cached += std::mem::take(&mut report.trials.run);
        report.seconds = Seconds { total: started.elapsed().as_secs_f64(), ..Seconds::default() };
        report.seconds.round();
        report::write_json(&module.output_dir, &report).map(|()| (module, report))
    };
    let reports = last.reported.iter().map(renew).collect::<Result<Vec<_>>>()?;
    remember(key, request, &reports, last.remarks, cache).map(|()| Some(reports))
}
